import type { PageBuffer } from '../../../engine/inspect/file/description.ts';
import type { Chunks, PageContent } from '../../../engine/inspect/page/content.ts';
import { setParams } from '../../state/url.ts';
import { type EncodingColorName, encodingColor } from '../../ui/encoding-colors.ts';
import { formatBytes, formatCount, plural } from '../../ui/format.ts';
import { Link } from '../../ui/link.tsx';
import { rangeText } from '../file/regions.ts';
import type { HexSpan } from '../pictures/hex-view.tsx';
import { AsTable } from '../pictures/paged-table.tsx';
import { Picture } from '../pictures/picture.tsx';
import { edgesOf, forEachRun, itemBefore, type Scene } from '../pictures/scene.ts';
import { bytesPlace } from '../places.ts';

const CHUNK_HEIGHT = 26;

/** Stretches of a file side by side. Each is as wide as its bytes, but no narrower than its label. */
function SpanBar({ file, spans }: { file: string; spans: HexSpan[] }) {
  const total = spans.reduce((sum, { start, end }) => sum + end - start, 0);
  return (
    <div className="span-bar">
      {spans.map((span) => (
        <Link
          key={span.start}
          params={bytesPlace(file, span)}
          title={`${rangeText(span)}. Show on the file map`}
          style={{ flexGrow: 1 + (1000 * (span.end - span.start)) / total, background: encodingColor(span.family) }}
        >
          <strong>{span.label}</strong> {formatBytes(span.end - span.start)}
        </Link>
      ))}
    </div>
  );
}

function layOutChunks({ byteStarts }: Chunks, family: EncodingColorName, width: number): Scene {
  const sizes = byteStarts.slice(1).map((end, i) => end - byteStarts[i]);
  const edges = edgesOf(sizes, width);
  const boxOf = (first: number, end: number) => ({
    x: edges[first],
    y: 0,
    width: edges[end] - edges[first],
    height: CHUNK_HEIGHT,
  });
  return {
    height: CHUNK_HEIGHT,
    indexAt: (x) => itemBefore(sizes.length, (i) => edges[i] > x),
    boxesOf: (index) => [{ ...boxOf(index, index + 1), width: edges[index + 1] - edges[index] - 1 }],
    paint: (pen) =>
      forEachRun(edges, (first, end) => pen.block(boxOf(first, end), encodingColor(family), String(first))),
  };
}

function ChunkStrip({ chunks, family }: { chunks: Chunks; family: EncodingColorName }) {
  const { byteStarts, rowStarts, valueStarts, current } = chunks;
  const count = byteStarts.length - 1;
  const figuresOf = (i: number) => [
    `Chunk ${i}`,
    rowStarts[i + 1] > rowStarts[i]
      ? `rows ${formatCount(rowStarts[i])}–${formatCount(rowStarts[i + 1] - 1)}`
      : 'continues a row',
    plural(valueStarts[i + 1] - valueStarts[i], 'value'),
    formatBytes(byteStarts[i + 1] - byteStarts[i]),
  ];
  return (
    <div>
      <Picture
        label="Chunks of the page"
        count={count}
        selected={current}
        layOut={(width) => layOutChunks(chunks, family, width)}
        describe={figuresOf}
        onSelect={(chunk) =>
          setParams({ chunk, pageRow: rowStarts[chunk] < rowStarts[count] ? rowStarts[chunk] : undefined })
        }
      />
      <AsTable
        label="Chunks"
        headings={['Chunk', 'Rows', '#Values', '#Size']}
        count={count}
        selected={current}
        cellsOf={figuresOf}
      />
    </div>
  );
}

/** From the page's buffers down to the inside of one chunk. */
export function PageLayout({ file, buffers, content }: { file: string; buffers: PageBuffer[]; content?: PageContent }) {
  const filled = buffers.filter(({ start, end }) => start < end).map((buffer) => ({ ...buffer, label: buffer.role }));
  const chunks = content?.chunks;
  if (filled.length === 0) return <p className="muted">This page has no buffers: its metadata says all there is.</p>;
  return (
    <div className="page-layout">
      <span className="muted">{plural(filled.length, 'buffer')}</span>
      <SpanBar file={file} spans={filled} />
      {chunks && (
        <>
          <span className="muted">{plural(chunks.byteStarts.length - 1, 'chunk')}</span>
          <ChunkStrip chunks={chunks} family={buffers[1].family} />
          <span className="muted">Chunk {chunks.current}</span>
          <SpanBar file={file} spans={content.spans} />
        </>
      )}
    </div>
  );
}
