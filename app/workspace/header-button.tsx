import { useState } from 'react';
import { IconButton } from '../ui/button.tsx';
import { Deferred } from '../ui/deferred.tsx';

const loadDialog = () => import('./workspace-dialog.tsx');
const DRUM = {
  path: 'M13 4c0 1.1-2.2 2-5 2s-5-.9-5-2 2.2-2 5-2 5 .9 5 2ZM3 4v8c0 1.1 2.2 2 5 2s5-.9 5-2V4M3 8c0 1.1 2.2 2 5 2s5-.9 5-2',
};

export default function HeaderButton() {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <IconButton icon={DRUM} label="Local datasets" onClick={() => setOpen(true)} />
      {isOpen && <Deferred load={loadDialog} props={{ onClose: () => setOpen(false) }} />}
    </>
  );
}
