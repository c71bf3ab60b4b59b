import { useEffect } from 'react';
import type { OpenDataset } from '../../workers/client.ts';
import { sourceName } from '../../workers/sources/source.ts';
import { useParam, useStore } from '../state/hooks.ts';
import { reopenDataset, type Session, session } from '../state/session.ts';
import { pendingQuestions } from '../state/worker.ts';
import { Button } from '../ui/button.tsx';
import { Deferred, preload } from '../ui/deferred.tsx';
import { EmptyState, ErrorState, LoadingState, Notice } from '../ui/states.tsx';
import { questionLoader, type View, viewWithId } from './features.ts';
import { Header } from './header.tsx';
import { showStartPage } from './navigation.ts';
import { OpenInFull } from './open-in-full.tsx';
import { Slot } from './slot.tsx';
import { StatusLine } from './status-line.tsx';
import './shell.css';
import './compact.css';

export function App() {
  const current = useStore(session);
  const view = viewWithId(useParam('view'));
  const only = useParam('only');
  const isBare = useParam('embed') === '1' && Boolean(only);
  const dataset = current.status === 'open' ? current.dataset : undefined;
  const name = current.status === 'none' ? undefined : sourceName(current.source);
  useEffect(() => {
    document.title = name ? `${name} · Lancelet` : 'Lancelet';
  }, [name]);
  useEffect(() => {
    // The view's code loads while the dataset opens. A failure shows when the view is needed.
    if (current.status === 'opening') preload(view.load).catch(() => {});
  }, [current.status, view]);
  return (
    <div className="shell">
      {!isBare && <Header name={name} dataset={dataset} view={view} />}
      <main className="shell-main">
        {dataset ? <DatasetPage key={dataset.id} dataset={dataset} view={view} /> : <WayIn current={current} />}
      </main>
      {isBare ? <BareFooter name={name} /> : dataset && <StatusLine key={dataset.id} dataset={dataset} />}
      <Slot name="overlay" props={{ dataset }} />
      <NextQuestion />
    </div>
  );
}

/** All that is left of the shell around a single embedded part. */
function BareFooter({ name }: { name?: string }) {
  return (
    <footer className="bare-footer">
      <h1 className="truncate">{name}</h1>
      <OpenInFull />
    </footer>
  );
}

function DatasetPage({ dataset, view }: { dataset: OpenDataset; view: View }) {
  return (
    <>
      {dataset.notices.map((notice) => (
        <Notice key={notice} tone="warning" dismissible>
          {notice}
        </Notice>
      ))}
      <Slot name="notices" props={{ dataset }} />
      <div className="shell-view">
        <Deferred key={view.id} load={view.load} props={{ dataset }} loading={<LoadingState />} />
      </div>
    </>
  );
}

function WayIn({ current }: { current: Session }) {
  const wasHeld = useParam('held') !== undefined;
  return (
    <div className="shell-view">
      {current.status === 'none' && wasHeld && (
        <Notice dismissible>A browser forgets dropped files when the page reloads. Drop or pick them again.</Notice>
      )}
      {current.status === 'none' && (
        <Slot name="startPage" single>
          <EmptyState title="No dataset is open">Add ?url= and a dataset's address to this page's address.</EmptyState>
        </Slot>
      )}
      {current.status === 'opening' && (
        <LoadingState label={`Opening ${sourceName(current.source)}`} onCancel={showStartPage} />
      )}
      {current.status === 'failed' && (
        <Slot name="openFailure" single props={{ error: current.error, source: current.source, retry: reopenDataset }}>
          <ErrorState title="This dataset did not open" error={current.error} onRetry={reopenDataset}>
            <Button onClick={showStartPage}>Open another</Button>
          </ErrorState>
        </Slot>
      )}
    </div>
  );
}

function NextQuestion() {
  const [next] = useStore(pendingQuestions);
  const load = next && questionLoader(next.kind);
  return load && <Deferred key={next.id} load={load} props={{ question: next.question, answer: next.answer }} />;
}
