import { takePicked } from '../open/take-files.ts';
import { Panel } from '../ui/panel.tsx';
import { LocalDatasets } from './local-datasets.tsx';
import { PickButton } from './pick-button.tsx';

export default function StartPanel() {
  const actions = (
    <PickButton icon="upload" multiple onPick={takePicked}>
      Import a file
    </PickButton>
  );
  return (
    <Panel title="Local datasets" actions={actions}>
      <LocalDatasets />
    </Panel>
  );
}
