import { useEffect, useRef, useState } from 'react';
import type { LanceField } from '../../../engine/arrow/field.ts';
import type { TableOverview } from '../../../engine/inspect/table/overview.ts';
import type { ViewProps } from '../../shell/features.ts';
import { useCountParam } from '../../state/hooks.ts';
import { isFramed, setParams } from '../../state/url.ts';
import { formatBytes, formatCount, formatPercent, plural } from '../../ui/format.ts';
import { Segmented } from '../../ui/inputs.tsx';
import { Link } from '../../ui/link.tsx';
import { Panel } from '../../ui/panel.tsx';
import { Loaded } from '../../ui/states.tsx';
import { FRAGMENT_COLORS, FragmentStrip, type FragmentStripProps } from '../pictures/fragment-strip.tsx';
import { Legend } from '../pictures/legend.tsx';
import { rowPlace, shortName, storagePlace } from '../places.ts';
import { useStorage } from '../use-storage.ts';
import { DeletedRows } from './deleted-rows.tsx';

function columnsText(fields: LanceField[], fieldIds: number[]): string {
  const ids = new Set(fieldIds);
  const isHeld = (field: LanceField): boolean => (field.id >= 0 && ids.has(field.id)) || field.children.some(isHeld);
  const held = fields.filter(isHeld);
  return held.length === 1 ? held[0].name : plural(held.length, 'column');
}

function SelectedFragment({ dataset, id }: ViewProps & { id: number }) {
  const state = useStorage(dataset, (storage) => storage.fragment(id), [id]);
  return (
    <Loaded state={state}>
      {({ physicalRows, deletedRows, firstOffset, files }) => (
        <section className="selection" aria-label="Selected fragment">
          <div className="row">
            <strong>Fragment {id}</strong>
            <span className="muted">
              {plural(physicalRows, 'row')}
              {deletedRows > 0 &&
                `, ${formatCount(deletedRows)} deleted (${formatPercent(deletedRows / physicalRows)})`}
            </span>
            {physicalRows > deletedRows && <Link params={rowPlace(firstOffset)}>Show its rows</Link>}
          </div>
          <ul className="file-list">
            {files.map(({ path, bytes, fieldIds, format }) => (
              <li key={path} className="row">
                <Link params={storagePlace({ file: path })} title={path} className="mono">
                  {shortName(path)}
                </Link>
                <span className="muted truncate">
                  {[bytes > 0 && formatBytes(bytes), columnsText(dataset.fields, fieldIds), `format ${format}`]
                    .filter(Boolean)
                    .join(' · ')}
                </span>
              </li>
            ))}
          </ul>
          {deletedRows > 0 && (
            <DeletedRows key={id} dataset={dataset} id={id} count={deletedRows} rows={physicalRows} />
          )}
        </section>
      )}
    </Loaded>
  );
}

export function FragmentsPanel({ dataset, table: { fragments, indices } }: ViewProps & { table: TableOverview }) {
  const [sizedBy, setSizedBy] = useState<FragmentStripProps['sizedBy']>('rows');
  const anchor = useRef<HTMLDivElement>(null);
  const chosen = useCountParam('fragment');
  const id = chosen ?? fragments.ids[0];
  useEffect(() => {
    // Scrolling inside a frame would move its host too.
    if (chosen !== undefined && !isFramed) anchor.current?.scrollIntoView({ block: 'nearest' });
  }, [chosen]);
  const options = [
    { value: 'rows', label: 'Rows' },
    ...(dataset.dataBytes === undefined ? [] : [{ value: 'bytes', label: 'Bytes' } as const]),
    { value: 'count', label: 'Equal' },
  ] as const;
  const legend = [
    { color: FRAGMENT_COLORS.live, label: 'Live rows' },
    { color: FRAGMENT_COLORS.deleted, label: 'Deleted' },
    ...(indices.some(({ covers }) => covers) ? [{ color: FRAGMENT_COLORS.covered, label: 'Indexed' }] : []),
  ];
  return (
    <Panel
      title="Fragments"
      actions={
        <Segmented<typeof sizedBy> label="Size fragments by" value={sizedBy} options={options} onChange={setSizedBy} />
      }
    >
      <div className="stack" ref={anchor}>
        <Legend items={legend} />
        <FragmentStrip
          label="Fragments"
          {...{ fragments, sizedBy, indices }}
          selected={fragments.ids.indexOf(id)}
          onSelect={(index) => setParams({ fragment: fragments.ids[index] })}
        />
        <SelectedFragment dataset={dataset} id={id} />
      </div>
    </Panel>
  );
}
