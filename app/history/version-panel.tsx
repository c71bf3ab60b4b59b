import type { ViewProps } from '../shell/features.ts';
import { useCountParam, useParam } from '../state/hooks.ts';
import { setParams } from '../state/url.ts';
import { Button } from '../ui/button.tsx';
import { Form } from '../ui/form.tsx';
import { Segmented, TextInput } from '../ui/inputs.tsx';
import { Link } from '../ui/link.tsx';
import { Panel } from '../ui/panel.tsx';
import { Loaded } from '../ui/states.tsx';
import { Changes } from './comparison.tsx';
import { MessageTree } from './message-tree.tsx';
import { useHistory, versionPlace } from './versions.ts';

const TABS = [
  { value: '', label: 'Changes' },
  { value: 'transaction', label: 'Transaction' },
  { value: 'manifest', label: 'Manifest' },
] as const;

function Compared({ dataset, version, previous }: ViewProps & { version: number; previous?: number }) {
  const other = useCountParam('against') ?? previous;
  const state = useHistory(
    dataset,
    async (history) =>
      other === undefined ? undefined : history.compare(Math.min(other, version), Math.max(other, version)),
    [version, other],
  );
  const submit = (element: HTMLFormElement) => {
    setParams({ against: String(new FormData(element).get('against')) });
  };
  return (
    <div className="stack">
      <Form className="row" onSubmit={submit}>
        {/* biome-ignore lint/a11y/noLabelWithoutControl: TextInput is the control */}
        <label className="row">
          Against version
          <TextInput key={other} name="against" inputMode="numeric" pattern="\d*" size={6} defaultValue={other} />
        </label>
        <Button type="submit">Compare</Button>
      </Form>
      <Loaded state={state} label="Comparing">
        {(comparison) =>
          comparison ? (
            <Changes comparison={comparison} />
          ) : (
            <p className="muted">This is the oldest version. Give a later one to compare it with.</p>
          )
        }
      </Loaded>
    </div>
  );
}

export function VersionPanel({ dataset, version, previous }: ViewProps & { version: number; previous?: number }) {
  const message = useParam('message');
  const tab = message === 'manifest' || message === 'transaction' ? message : '';
  return (
    <Panel
      title={`Version ${version}`}
      note={
        <Link params={versionPlace(version)}>{version === dataset.version ? 'See its rows' : 'Open this version'}</Link>
      }
      actions={
        <Segmented
          label="What to show of the version"
          value={tab}
          options={TABS}
          onChange={(next) => setParams({ message: next })}
        />
      }
    >
      {tab ? (
        <MessageTree dataset={dataset} version={version} kind={tab} />
      ) : (
        <Compared dataset={dataset} version={version} previous={previous} />
      )}
    </Panel>
  );
}
