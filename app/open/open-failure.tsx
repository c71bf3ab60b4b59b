import { useState } from 'react';
import { LanceError } from '../../workers/client.ts';
import type { SlotProps } from '../shell/features.ts';
import { showDataset, showStartPage } from '../shell/navigation.ts';
import { useParam } from '../state/hooks.ts';
import { setParams, urlParams } from '../state/url.ts';
import { Button } from '../ui/button.tsx';
import { ErrorState, LoadingState } from '../ui/states.tsx';
import { useAsync } from '../ui/use-async.ts';
import { CredentialsDialog } from './credentials-dialog.tsx';
import { fetchTables, TableList } from './table-list.tsx';
import { VersionForm } from './version-form.tsx';
import './open-failure.css';

type FailureProps = SlotProps['openFailure'];

/** What is not a dataset may be a database. Otherwise this gives the error, with the cures that can apply to it. */
export default function OpenFailure(props: FailureProps) {
  const { error, source } = props;
  const mayBeDatabase = error instanceof LanceError && error.code === 'not-found';
  const tables = useAsync(
    async ({ signal }) => mayBeDatabase && fetchTables(source, { signal }),
    [source, mayBeDatabase],
  );
  if (mayBeDatabase && tables.status === 'loading') return <LoadingState label="Looking for tables" />;
  if (tables.value && tables.value.tables.length > 0) return <TableList database={source} first={tables.value} />;
  return <Failure {...props} />;
}

function Failure({ error, source, retry }: FailureProps) {
  const [isSigningIn, setSigningIn] = useState(false);
  const version = useParam('version');
  const { code, message = '' } = error instanceof LanceError ? error : {};
  const remote = source.kind === 'url' ? source : undefined;
  const mayNeedAccess = remote && (code === 'not-found' || code === 'network' || /endpoint|key|token/i.test(message));
  return (
    <div className="open-failure">
      <ErrorState title="This dataset did not open" error={error} onRetry={remote && retry}>
        {mayNeedAccess && <Button onClick={() => setSigningIn(true)}>Use credentials</Button>}
        {version && <Button onClick={() => setParams({ version: undefined }, { push: true })}>Open the newest</Button>}
        <Button onClick={showStartPage}>Open another</Button>
      </ErrorState>
      {(version || /\bversion\b/.test(message)) && <VersionForm />}
      {remote && isSigningIn && (
        <CredentialsDialog
          url={remote.url}
          access={remote.access}
          onSubmit={(access) => showDataset({ ...remote, access }, Object.fromEntries(urlParams.get()))}
          onClose={() => setSigningIn(false)}
        />
      )}
    </div>
  );
}
