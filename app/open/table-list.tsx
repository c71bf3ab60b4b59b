import { useState } from 'react';
import type { TablePage } from '../../engine/list-tables.ts';
import type * as Tables from '../../workers/endpoints/tables.ts';
import { type DatasetSource, tableSource } from '../../workers/sources/source.ts';
import { showDataset } from '../shell/navigation.ts';
import { endpoint } from '../state/worker.ts';
import { Button } from '../ui/button.tsx';
import { formatCount } from '../ui/format.ts';
import { Icon } from '../ui/icon.tsx';
import { Panel } from '../ui/panel.tsx';
import { ErrorState } from '../ui/states.tsx';
import { useTask } from '../ui/use-async.ts';

export function fetchTables(
  database: DatasetSource,
  { signal, pageToken }: { signal: AbortSignal; pageToken?: string },
) {
  return endpoint<typeof Tables>('tables', { signal }).tablesOf(database, pageToken);
}

export function TableList({ database, first }: { database: DatasetSource; first: TablePage }) {
  const [{ tables, nextPageToken }, setShown] = useState(first);
  const more = useTask<void>();
  const showMore = () =>
    more.start(async ({ signal }) => {
      const next = await fetchTables(database, { signal, pageToken: nextPageToken });
      setShown({ ...next, tables: [...tables, ...next.tables] });
    });
  return (
    <div className="page table-list">
      <Panel title="Tables" note={`${formatCount(tables.length)}${nextPageToken ? ' so far' : ''}`} flush>
        <ul>
          {tables.map(({ name, namespace, path }) => (
            <li key={path}>
              <button type="button" className="menu-item" onClick={() => showDataset(tableSource(database, path))}>
                <Icon name="columns" />
                <span className="truncate">
                  {namespace.length > 0 && <span className="muted">{namespace.join(' / ')} / </span>}
                  {name}
                </span>
                <Icon name="right" />
              </button>
            </li>
          ))}
        </ul>
        {nextPageToken && (
          <footer>
            {more.status === 'failed' ? (
              <ErrorState compact error={more.error} onRetry={showMore} />
            ) : (
              <Button disabled={more.status === 'loading'} onClick={showMore}>
                Show more
              </Button>
            )}
          </footer>
        )}
      </Panel>
    </div>
  );
}
