import { useState } from 'react';
import type { MessageKind } from '../../engine/inspect/table/messages.ts';
import type * as Endpoint from '../../workers/endpoints/history.ts';
import type { ViewProps } from '../shell/features.ts';
import { Button } from '../ui/button.tsx';
import { download } from '../ui/download.ts';
import { EmptyState, ErrorState, Loaded } from '../ui/states.tsx';
import { useTask } from '../ui/use-async.ts';
import { useHistory } from './versions.ts';

const PREVIEW_LENGTH = 70;
/** A member this small starts open. */
const OPEN_MEMBERS = 4;

const isLeaf = (value: unknown) => typeof value !== 'object' || value === null;

function Member({ name, value, depth }: { name: string; value: unknown; depth: number }) {
  const size = isLeaf(value) ? 0 : Object.keys(value as object).length;
  const [isOpen, setOpen] = useState(depth === 0 && size <= OPEN_MEMBERS);
  if (isLeaf(value) || (Array.isArray(value) && value.every(isLeaf))) {
    return (
      <li>
        <span className="muted">{name}</span> {Array.isArray(value) ? `[${value.join(', ')}]` : JSON.stringify(value)}
      </li>
    );
  }
  return (
    <li>
      <details
        open={isOpen}
        onToggle={(event) => event.target === event.currentTarget && setOpen(event.currentTarget.open)}
      >
        <summary className="truncate">
          {name}{' '}
          <span className="muted">
            {Array.isArray(value) ? `[${size}]` : !isOpen && JSON.stringify(value).slice(0, PREVIEW_LENGTH)}
          </span>
        </summary>
        {isOpen && <Members value={value as object} depth={depth + 1} />}
      </details>
    </li>
  );
}

function Members({ value, depth }: { value: object; depth: number }) {
  return (
    <ul>
      {Object.entries(value).map(([name, member]) => (
        <Member key={name} name={name} value={member} depth={depth} />
      ))}
    </ul>
  );
}

export function MessageTree({ dataset, version, kind }: ViewProps & { version: number; kind: MessageKind }) {
  const state = useHistory(dataset, (history) => history.message(version, kind), [version, kind]);
  const saving = useTask<void>();
  const save = () =>
    saving.start(async (options) =>
      download(
        await dataset.endpoint<typeof Endpoint>('history', options).messageFile(version, kind),
        `${kind}-${version}.json`,
      ),
    );
  return (
    <Loaded state={state}>
      {(message) =>
        message ? (
          <div className="stack">
            <div className="message-tree mono">
              <Members value={message} depth={0} />
            </div>
            {saving.status === 'failed' && <ErrorState compact error={saving.error} />}
            <div>
              <Button icon="download" onClick={save}>
                Download as JSON
              </Button>
            </div>
          </div>
        ) : (
          <EmptyState title="No transaction">Its writer kept none, or it has been cleaned up.</EmptyState>
        )
      }
    </Loaded>
  );
}
