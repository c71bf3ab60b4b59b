import { Dialog } from '../ui/dialog.tsx';
import { CopyField } from './copy-field.tsx';

export default function BlockedTabDialog({ href, onClose }: { href: string; onClose(): void }) {
  return (
    <Dialog title="Open in full" onClose={onClose}>
      <CopyField
        label="Link"
        text={href}
        hint="This page does not let the viewer open a tab. Paste the link into one."
      />
    </Dialog>
  );
}
