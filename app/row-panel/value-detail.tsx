import { type ReactNode, useState } from 'react';
import type { OpenDataset } from '../../workers/client.ts';
import type * as Values from '../../workers/endpoints/values.ts';
import type { Detail, MemberDetail } from '../../workers/values/detail.ts';
import { CellContent, Sparkline } from '../grid/cell-content.tsx';
import { BlobImage } from '../ui/blob-image.tsx';
import { IconButton } from '../ui/button.tsx';
import { download } from '../ui/download.ts';
import { formatBytes, plural } from '../ui/format.ts';
import { Icon } from '../ui/icon.tsx';
import { Pager } from '../ui/pager.tsx';
import { ErrorState } from '../ui/states.tsx';
import { useAsync, useTask } from '../ui/use-async.ts';
import { hexDump } from './hex-dump.ts';

interface ValueDetailProps {
  dataset: OpenDataset;
  place: Values.ValuePlace;
}

/** A whole value, a page at a time. */
export function ValueDetail({ dataset, place }: ValueDetailProps) {
  const [page, setPage] = useState(0);
  const loaded = useAsync(
    (options) => dataset.endpoint<typeof Values>('values', options).detail(place, page),
    [dataset, place.column, place.offset, place.path.join(), page],
  );
  // The last page stays until the next has come, so that the pager keeps its place and its focus.
  const [detail, setDetail] = useState<Detail>();
  if (loaded.value && loaded.value !== detail) setDetail(loaded.value);
  const saving = useTask<void>();

  if (loaded.status === 'failed') return <ErrorState compact error={loaded.error} onRetry={loaded.retry} />;
  if (!detail) return <span className="row-waiting" aria-busy />;
  if (detail.kind === 'cell') return <CellContent cell={detail.cell} />;

  const { total, pageCount, start } = detail.span;
  const pager = <Pager label={place.column} page={page} pageCount={pageCount} onChange={setPage} />;
  const footer = (note: string, extension: string) => {
    const save = () =>
      saving.start(async (options) => {
        const blob = await dataset.endpoint<typeof Values>('values', options).contents(place);
        download(blob, `${[place.column, place.offset, ...place.path].join('-')}.${extension}`);
      });
    return (
      <div className="row-footer">
        {note}
        <IconButton icon="download" label={`Download ${place.column}`} onClick={save} />
        {saving.status === 'failed' && <ErrorState compact error={saving.error} />}
      </div>
    );
  };

  if (detail.kind === 'text') {
    const isLong = detail.text.length > 400 || detail.text.split('\n', 12).length > 10;
    return (
      <>
        <div key={start} className="row-text" data-long={isLong} tabIndex={isLong ? 0 : undefined}>
          {detail.text}
        </div>
        {pager}
        {pageCount > 1 && footer(formatBytes(total), 'txt')}
      </>
    );
  }

  if (detail.kind === 'bytes') {
    const { image } = detail;
    const hex = (
      <>
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it can scroll sideways */}
        <pre className="row-hex" tabIndex={0}>
          {hexDump(detail.bytes, start, total)}
        </pre>
        {pager}
      </>
    );
    if (!image) {
      return (
        <>
          {hex}
          {footer(formatBytes(total), 'bin')}
        </>
      );
    }
    return (
      <>
        <BlobImage className="row-image" blob={image.blob} alt={`The image in ${place.column}`} />
        {footer(`${image.width}×${image.height} ${image.type}, ${formatBytes(total)}`, image.type)}
        <Disclosure summary="Bytes">{hex}</Disclosure>
      </>
    );
  }

  const members = (
    <>
      {detail.members.map((member) => (
        <Member key={member.position} dataset={dataset} place={place} member={member} />
      ))}
      {pager}
    </>
  );
  if (!detail.vector) return members;
  const { points, norm } = detail.vector;
  return (
    <>
      <Sparkline points={points} />
      <Disclosure summary={plural(total, 'value') + (norm === undefined ? '' : `, norm ${norm.toPrecision(4)}`)}>
        {members}
      </Disclosure>
    </>
  );
}

function Member({ dataset, place, member }: ValueDetailProps & { member: MemberDetail }) {
  const line = (
    <>
      <bdi className="row-label">{member.label}</bdi>
      <CellContent cell={member.cell} />
    </>
  );
  if (!member.opens) return <div className="row-member">{line}</div>;
  return (
    <Disclosure summary={line}>
      <ValueDetail dataset={dataset} place={{ ...place, path: [...place.path, member.position] }} />
    </Disclosure>
  );
}

/** Its content is mounted, and so fetched, only while it is open. */
function Disclosure({ summary, children }: { summary: ReactNode; children: ReactNode }) {
  const [open, setOpen] = useState(false);
  return (
    <details className="row-branch" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <span className="row-arrow">
          <Icon name={open ? 'down' : 'right'} />
        </span>
        {summary}
      </summary>
      {open && <div>{children}</div>}
    </details>
  );
}
