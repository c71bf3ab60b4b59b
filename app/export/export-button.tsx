import { useState } from 'react';
import type { SlotProps } from '../shell/features.ts';
import { Button } from '../ui/button.tsx';
import { Deferred } from '../ui/deferred.tsx';
import './export.css';

const loadDialog = () => import('./export-dialog.tsx');

export default function ExportButton({ dataset, columns }: SlotProps['gridToolbar']) {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button
        className="export-button"
        variant="quiet"
        icon="download"
        aria-label="Export"
        disabled={columns.length === 0}
        onClick={() => setOpen(true)}
      >
        <span>Export</span>
      </Button>
      {isOpen && <Deferred load={loadDialog} props={{ dataset, columns, onClose: () => setOpen(false) }} />}
    </>
  );
}
