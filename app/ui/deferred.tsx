import { Component, type ComponentType, type ReactNode, useEffect, useState } from 'react';
import { ErrorState } from './states.tsx';

type Loader<Props> = () => Promise<{ default: ComponentType<Props> }>;

interface DeferredProps<Props> {
  /** Must keep its identity: define it outside any component. */
  load: Loader<Props>;
  props: Props;
  loading?: ReactNode;
}

const loaded = new WeakMap<object, unknown>();

export async function preload<Props>(load: Loader<Props>): Promise<void> {
  loaded.set(load, (await load()).default);
}

/** A component whose code loads on demand. React.lazy would hold it back for 300 ms once a fallback has shown. */
export function Deferred<Props extends object>({ load, props, loading }: DeferredProps<Props>) {
  const [outcome, setOutcome] = useState<{ load: object; failed: boolean }>();
  const Loaded = loaded.get(load) as ComponentType<Props> | undefined;
  useEffect(() => {
    if (Loaded) return;
    preload(load).then(
      () => setOutcome({ load, failed: false }),
      () => setOutcome({ load, failed: true }),
    );
  }, [load, Loaded]);
  if (Loaded) {
    return (
      <ErrorBoundary>
        <Loaded {...props} />
      </ErrorBoundary>
    );
  }
  if (outcome?.load !== load || !outcome.failed) return loading;
  const error = new Error('Part of the viewer did not load. Check your connection and reload.');
  return <ErrorState compact error={error} onRetry={() => location.reload()} />;
}

class ErrorBoundary extends Component<{ children: ReactNode }, { error?: unknown }> {
  override state: { error?: unknown } = {};

  static getDerivedStateFromError(error: unknown) {
    return { error };
  }

  override render() {
    if (this.state.error === undefined) return this.props.children;
    return <ErrorState compact error={this.state.error} onRetry={() => this.setState({ error: undefined })} />;
  }
}
