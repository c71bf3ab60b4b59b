import { useEffect, useState } from 'react';
import { Slot } from '../shell/slot.tsx';
import { useStore } from '../state/hooks.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { plural } from '../ui/format.ts';
import { Icon } from '../ui/icon.tsx';
import { errorMessage } from '../ui/states.tsx';
import { intake, takeDropped } from './take-files.ts';
import './drop-target.css';

/** Makes the whole window take files. A drop that something else has handled is left alone. */
export default function DropTarget() {
  const isOver = useWindowDrop();
  const current = useStore(intake);
  const close = () => intake.set(undefined);
  if (isOver) {
    return (
      <div className="drop-cover">
        <Icon name="folder" />
        Drop to open
      </div>
    );
  }
  switch (current?.status) {
    case 'listing':
      return (
        <div className="drop-progress" role="status">
          <span className="spinner" />
          <span className="truncate">
            Listing {current.name}: {plural(current.count, 'file')}
          </span>
          <Button onClick={current.cancel}>Cancel</Button>
        </div>
      );
    case 'failed':
      return (
        <Dialog title={`${current.name} could not be read`} onClose={close}>
          <p>{errorMessage(current.error)} Choose it with the button on the start page instead.</p>
        </Dialog>
      );
    case 'importing':
      return <Slot name="importFiles" single props={{ files: current.files, onClose: close }} />;
  }
}

function useWindowDrop(): boolean {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    const isOurs = (event: DragEvent) =>
      !event.defaultPrevented && event.dataTransfer?.types.includes('Files') === true;
    const over = (event: DragEvent) => {
      setOver(isOurs(event));
      if (isOurs(event)) event.preventDefault();
    };
    const drop = (event: DragEvent) => {
      setOver(false);
      if (!isOurs(event) || !event.dataTransfer) return;
      event.preventDefault();
      void takeDropped(event.dataTransfer);
    };
    addEventListener('dragover', over, { signal });
    addEventListener('dragleave', (event) => event.relatedTarget || setOver(false), { signal });
    addEventListener('drop', drop, { signal });
    return () => listening.abort();
  }, []);
  return isOver;
}
