import { useState } from 'react';
import type { SlotProps } from '../shell/features.ts';
import { Button } from '../ui/button.tsx';
import { Deferred } from '../ui/deferred.tsx';

const loadDialog = () => import('./share-dialog.tsx');

export default function ShareButton({ dataset }: SlotProps['headerActions']) {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button variant="quiet" icon="link" aria-label="Share" onClick={() => setOpen(true)}>
        <span data-optional>Share</span>
      </Button>
      {isOpen && dataset && <Deferred load={loadDialog} props={{ dataset, onClose: () => setOpen(false) }} />}
    </>
  );
}
