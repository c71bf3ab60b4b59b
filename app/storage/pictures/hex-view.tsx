import { useState } from 'react';
import type { ByteRange } from '../../../engine/io/merge-reads.ts';
import type { OpenDataset } from '../../../workers/client.ts';
import { type EncodingColorName, encodingColor } from '../../ui/encoding-colors.ts';
import { formatCount } from '../../ui/format.ts';
import { Pager } from '../../ui/pager.tsx';
import { ErrorState } from '../../ui/states.tsx';
import { useStorage } from '../use-storage.ts';
import { Legend } from './legend.tsx';
import { Scroller } from './paged-table.tsx';

const LINE_BYTES = 16;
const LINES_BEFORE_MARK = 4;

export interface HexSpan extends ByteRange {
  label: string;
  family: EncodingColorName;
}

interface HexViewProps {
  dataset: OpenDataset;
  file: string;
  range: ByteRange;
  lines: number;
  /** Where they overlap, the first wins. */
  spans: HexSpan[];
  /** Marked, and scrolled to. */
  marked?: ByteRange;
}

const holds = (range: ByteRange | undefined, at: number) => range !== undefined && at >= range.start && at < range.end;

function HexLine({
  start,
  bytes,
  spans,
  marked,
}: { start: number; bytes: Uint8Array } & Pick<HexViewProps, 'spans' | 'marked'>) {
  const runs: { at: number; span?: HexSpan; isMarked: boolean; hex: string[] }[] = [];
  for (const [i, byte] of bytes.entries()) {
    const span = spans.find((candidate) => holds(candidate, start + i));
    const isMarked = holds(marked, start + i);
    const last = runs.at(-1);
    const hex = byte.toString(16).padStart(2, '0');
    if (last && last.span === span && last.isMarked === isMarked) last.hex.push(hex);
    else runs.push({ at: i, span, isMarked, hex: [hex] });
  }
  const ascii = Array.from(bytes, (byte) => (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : '·')).join('');
  return (
    <div className="hex-line">
      <span className="muted number">{formatCount(start)}</span>
      <span className="hex-bytes">
        {runs.map(({ at, span, isMarked, hex }) => {
          const Tag = isMarked ? 'mark' : 'span';
          return (
            <Tag
              key={at}
              title={span?.label ?? 'padding'}
              style={{ '--tint': encodingColor(span?.family ?? 'padding') } as object}
            >
              {hex.join(' ')}
            </Tag>
          );
        })}
      </span>
      <span className="muted hex-text">{ascii}</span>
    </div>
  );
}

/** Some bytes of a data file, a screenful at a time, tinted by what they hold. */
export function HexView({ dataset, file, range, lines, spans, marked }: HexViewProps) {
  const size = lines * LINE_BYTES;
  const anchor = `${range.start} ${marked?.start}`;
  const [turned, setTurned] = useState<{ page: number; anchor: string }>();
  const markedLine = marked && holds(range, marked.start) ? Math.floor((marked.start - range.start) / LINE_BYTES) : 0;
  // Screenfuls are cut so that the mark begins near the top of one, and the first may be short.
  const top = range.end - range.start <= size ? 0 : Math.max(0, markedLine - LINES_BEFORE_MARK);
  const markedPage = Math.ceil(top / lines);
  const origin = range.start + top * LINE_BYTES - markedPage * size;
  const page = turned?.anchor === anchor ? turned.page : markedPage;
  const start = Math.max(range.start, origin + page * size);
  const end = Math.min(range.end, start + size);
  const {
    value: bytes,
    error,
    retry,
  } = useStorage(dataset, (storage) => storage.fileBytes(file, start, end), [file, start, end]);
  const shown = spans.filter((span) => span.start < end && span.end > start);
  const labels = new Map(shown.map(({ label, family }) => [label, { label, color: encodingColor(family) }]));
  const lineStarts = Array.from({ length: Math.ceil((end - start) / LINE_BYTES) }, (_, line) => line * LINE_BYTES);
  if (error) return <ErrorState compact error={error} onRetry={retry} />;
  return (
    <div className="hex">
      <Scroller label="Bytes in hexadecimal" className="mono">
        <div className="hex-lines" data-long-mark={marked && marked.end - marked.start > size / 2} aria-busy={!bytes}>
          {lineStarts.map((at) => (
            <HexLine
              key={at}
              start={start + at}
              bytes={bytes?.subarray(at, at + LINE_BYTES) ?? new Uint8Array()}
              spans={shown}
              marked={marked}
            />
          ))}
        </div>
      </Scroller>
      <div className="row spread">
        <Legend items={[...labels.values()]} />
        <Pager
          label="bytes"
          page={page}
          pageCount={Math.ceil((range.end - origin) / size)}
          onChange={(next) => setTurned({ page: next, anchor })}
        />
      </div>
    </div>
  );
}
