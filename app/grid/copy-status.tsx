import { useEffect, useState } from 'react';
import { Button } from '../ui/button.tsx';
import { errorMessage } from '../ui/states.tsx';
import type { AsyncState } from '../ui/use-async.ts';

const VISIBLE_MS = { done: 2500, failed: 8000 };

export function CopyStatus({ task }: { task: AsyncState<string> & { cancel(): void } }) {
  const { status } = task;
  const [expired, setExpired] = useState(false);
  useEffect(() => {
    setExpired(false);
    if (status !== 'done' && status !== 'failed') return;
    const timer = setTimeout(() => setExpired(true), VISIBLE_MS[status]);
    return () => clearTimeout(timer);
  }, [status]);
  return (
    <div className="grid-toast" aria-live="polite" data-status={status}>
      {status === 'loading' && (
        <>
          Copying… <Button onClick={task.cancel}>Cancel</Button>
        </>
      )}
      {status === 'done' && !expired && task.value}
      {status === 'failed' && !expired && errorMessage(task.error)}
    </div>
  );
}
