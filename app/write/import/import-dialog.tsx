import { useState } from 'react';
import type { Imported, ImportTarget } from '../../../workers/endpoints/import.ts';
import { showDataset } from '../../shell/navigation.ts';
import { urlParams } from '../../state/url.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { formatBytes, formatCount, formatDuration, plural } from '../../ui/format.ts';
import { Stats } from '../../ui/panel.tsx';
import { Notice } from '../../ui/states.tsx';
import { showCommitted } from '../committed.ts';
import { ImportForm } from './import-form.tsx';
import './import.css';
import { sumOf } from '../../ui/sum.ts';

interface ImportDialogProps {
  files: File[];
  /** An existing dataset to write to. */
  into?: ImportTarget;
  onClose(): void;
}

/** What a dropped folder has beside its tables. */
const NOT_DATA = /^[._]|^(readme|license)|\.(md|crc)$/i;
const byName = new Intl.Collator('en', { numeric: true }).compare;

export default function ImportDialog(props: ImportDialogProps) {
  // Other files start afresh.
  const key = props.files.map(({ name, size, lastModified }) => [name, size, lastModified]).join();
  return <ImportSteps key={key} {...props} />;
}

/** Imports files one after another: the first makes the dataset, and the others are appended to it. */
function ImportSteps({ files: given, into, onClose }: ImportDialogProps) {
  const tables = given.filter(({ name }) => !NOT_DATA.test(name));
  const files = (tables.length > 0 ? tables : given).toSorted((a, b) => byName(a.name, b.name));
  const [done, setDone] = useState<Imported[]>([]);
  const [isAppendingRest, setAppendingRest] = useState(false);
  const [last, file] = [done.at(-1), files[done.length]];
  const total = (key: 'rows' | 'bytes' | 'seconds') => sumOf(done, (each) => each[key]);
  const leave = (show?: { view?: string }) => {
    onClose();
    if (!last) return;
    const isOpen = urlParams.get().get('workspace') === last.name;
    if (show) showDataset({ kind: 'workspace', name: last.name }, show);
    if (isOpen)
      showCommitted(
        last.version,
        `${into?.mode === 'overwrite' ? 'Overwrote it with' : 'Appended'} ${plural(total('rows'), 'row')}.`,
      );
  };

  if (file && (!last || isAppendingRest)) {
    return (
      <ImportForm
        key={done.length}
        file={file}
        into={last ? { name: last.name, mode: 'append' } : into}
        startsAtOnce={isAppendingRest}
        position={files.length > 1 ? `file ${done.length + 1} of ${files.length}` : undefined}
        onDone={(imported) => setDone([...done, imported])}
        onClose={() => leave()}
      />
    );
  }
  const actions = (
    <>
      {file && (
        <Button onClick={() => setAppendingRest(true)}>
          Append the other {plural(files.length - done.length, 'file')}
        </Button>
      )}
      <Button onClick={() => leave({ view: 'storage' })}>See how it is stored</Button>
      <Button variant="primary" onClick={() => leave({})}>
        See the rows
      </Button>
    </>
  );
  const inputBytes = files.slice(0, done.length).reduce((sum, { size }) => sum + size, 0);
  const sizes = [
    { label: done.length > 1 ? 'Your files' : 'Your file', bytes: inputBytes },
    { label: 'As Lance', bytes: total('bytes') },
  ];
  return (
    <Dialog
      title={into ? `${last?.name} is now at version ${last?.version}` : `${last?.name} is a Lance dataset`}
      onClose={() => leave()}
      actions={actions}
    >
      <div className="stack">
        <Stats
          items={[
            { label: 'Rows written', value: formatCount(total('rows')) },
            { label: 'Time', value: formatDuration(1000 * total('seconds')) },
          ]}
        />
        <div className="import-sizes">
          {sizes.map(({ label, bytes }) => (
            <div key={label} className="import-size-row">
              <span className="muted">{label}</span>
              <span
                className="import-size"
                style={{ width: `${(100 * bytes) / Math.max(inputBytes, total('bytes'))}%` }}
              />
              <span className="number">{formatBytes(bytes)}</span>
            </div>
          ))}
        </div>
        {[...new Set(done.flatMap(({ notes }) => notes))].slice(0, 8).map((note) => (
          <Notice key={note}>{note}</Notice>
        ))}
      </div>
    </Dialog>
  );
}
