import { takePicked } from '../open/take-files.ts';
import { Dialog } from '../ui/dialog.tsx';
import { LocalDatasets } from './local-datasets.tsx';
import { PickButton } from './pick-button.tsx';

export default function WorkspaceDialog({ onClose }: { onClose(): void }) {
  const pick = (files: File[]) => {
    onClose();
    takePicked(files);
  };
  const actions = (
    <PickButton icon="upload" multiple onPick={pick}>
      Import a file
    </PickButton>
  );
  return (
    <Dialog title="Local datasets" onClose={onClose} actions={actions}>
      <LocalDatasets onOpen={onClose} />
    </Dialog>
  );
}
