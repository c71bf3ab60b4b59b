// A small picture of the real content of each encoding.
import type { ReactNode } from 'react';
import type { EncodingDetail } from '../../../engine/inspect/page/content.ts';
import { ENCODING_LABELS, type EncodingColorName, encodingColor } from '../../ui/encoding-colors.ts';
import { formatBytes, formatCount, plural } from '../../ui/format.ts';
import { Panel } from '../../ui/panel.tsx';
import { ratioText } from '../overview/column-figures.ts';
import { AsTable, Scroller } from '../pictures/paged-table.tsx';
import { Picture } from '../pictures/picture.tsx';
import { edgesOf, itemBefore, type Scene } from '../pictures/scene.ts';
import { ValueText } from '../value-text.tsx';

type DetailOf<Kind> = Extract<EncodingDetail, { kind: Kind }>;

const HISTOGRAM = { bars: 56, cells: 16, axis: 18 };
const RUN_HEIGHT = 26;

export const tintOf = (name: EncodingColorName, share = 1) =>
  ({ '--tint': encodingColor(name), '--share': `${share * 100}%` }) as object;

function layOutWidths({ bits, width: kept, needed }: DetailOf<'bitWidths'>, width: number): Scene {
  const step = width / (bits + 1);
  const most = Math.max(...needed, 1);
  const height = HISTOGRAM.bars + 3 + HISTOGRAM.cells;
  return {
    height: height + HISTOGRAM.axis,
    indexAt: (x) => Math.floor(x / step),
    boxesOf: (n) => [{ x: n * step, y: 0, width: step - 1, height }],
    paint(pen) {
      for (const [n, count] of needed.entries()) {
        const bar = count === 0 ? 0 : Math.max(2, (HISTOGRAM.bars * count) / most);
        pen.block({ x: n * step, y: HISTOGRAM.bars - bar, width: step, height: bar }, 'var(--text-muted)');
        const cell = { x: n * step, y: HISTOGRAM.bars + 3, width: step, height: HISTOGRAM.cells };
        if (n > 0) pen.block(cell, encodingColor(n <= kept ? 'bitpacking' : 'padding'));
        if (n === kept || (n % 8 === 0 && Math.abs(n - kept) * step > 16))
          pen.text(String(n), (n + 0.5) * step, height + 10, {
            align: n === bits ? 'right' : 'center',
            color: n === kept ? 'var(--text)' : undefined,
          });
      }
    },
  };
}

function layOutRuns({ runs }: DetailOf<'runs'>, width: number): Scene {
  const edges = edgesOf(
    runs.map(({ length }) => length),
    width,
  );
  const boxOf = (i: number) => ({ x: edges[i], y: 0, width: edges[i + 1] - edges[i], height: RUN_HEIGHT });
  return {
    height: RUN_HEIGHT,
    indexAt: (x) => itemBefore(runs.length, (i) => edges[i] > x),
    boxesOf: (i) => [boxOf(i)],
    paint(pen) {
      for (const [i, { text, length }] of runs.entries())
        pen.block(boxOf(i), encodingColor('rle'), `${text} ×${length}`);
    },
  };
}

interface Chip {
  id: number;
  text: string | null;
  uses: number;
}

/** Each is filled as far as it is used, against the most used one. */
function Chips({ label, chips, color }: { label: string; chips: Chip[]; color: EncodingColorName }) {
  const most = Math.max(1, ...chips.map(({ uses }) => uses));
  return (
    <Scroller label={label} className="chips">
      <ul>
        {chips.map(({ id, text, uses }) => (
          <li key={id} style={tintOf(color, uses / most)}>
            <span className="muted">{id}</span> <ValueText text={text} />{' '}
            <span className="muted">×{formatCount(uses)}</span>
          </li>
        ))}
      </ul>
    </Scroller>
  );
}

function Bars({ bars, color }: { bars: { label: string; share: number; figure: string }[]; color: EncodingColorName }) {
  return (
    <dl className="bars">
      {bars.map(({ label, share, figure }) => (
        <div key={label}>
          <dt className="muted">{label}</dt>
          <dd style={tintOf(color, share)}>{figure}</dd>
        </div>
      ))}
    </dl>
  );
}

export const showSpaces = (text: string) => text.replaceAll(' ', '␣');

function partsOf(detail: EncodingDetail): [title: string, note: string, picture: ReactNode] | undefined {
  switch (detail.kind) {
    case 'bitWidths': {
      const { of, bits, width, needed } = detail;
      const describe = (n: number) => [plural(n, 'bit'), `needed by ${formatCount(needed[n])} ${of}`];
      return [
        'Bit widths',
        `${width} of ${bits} bits are kept. The bars count the ${of} that need each width`,
        <>
          <Picture
            label={`Bits needed by the ${of}`}
            count={bits + 1}
            layOut={(space) => layOutWidths(detail, space)}
            describe={describe}
          />
          <AsTable
            label="Bit widths"
            headings={['Width', '#Count']}
            count={width + 1}
            cellsOf={(n) => [plural(n, 'bit'), formatCount(needed[n])]}
          />
        </>,
      ];
    }
    case 'runs': {
      const { of, runs, count } = detail;
      return [
        'Runs',
        `${plural(count, 'run')} of equal ${of}${runs.length < count ? `; the first ${runs.length} are shown` : ''}`,
        <>
          <Picture
            label={`Runs of ${of}`}
            count={runs.length}
            layOut={(space) => layOutRuns(detail, space)}
            describe={(i) => [runs[i].text ?? 'null', `${plural(runs[i].length, 'time')} in a row`]}
          />
          <AsTable
            label="Runs"
            headings={['Value', '#Length']}
            count={runs.length}
            cellsOf={(i) => [runs[i].text, runs[i].length]}
          />
        </>,
      ];
    }
    case 'dictionary': {
      const { count, items } = detail;
      return [
        'Dictionary',
        `${plural(count, 'item')}${items.length < count ? `; the ${items.length} most used here` : ''}, each with its key and its uses here`,
        <Chips
          key="items"
          label="Dictionary items"
          color="dictionary"
          chips={items.map(({ key, ...item }) => ({ id: key, ...item }))}
        />,
      ];
    }
    case 'symbols': {
      const chips = detail.symbols.map(({ code, text, uses }) => ({ id: code, text: showSpaces(text), uses }));
      if (!detail.enabled)
        return ['FSST symbols', '', 'The writer turned the symbol table off, so these strings are stored as they are.'];
      return [
        'FSST symbols',
        `${plural(chips.length, 'symbol')}, each with its code and its uses here; ${plural(detail.escapes, 'byte')} had none`,
        <Chips key="symbols" label="Symbols" color="fsst" chips={chips.sort((a, b) => b.uses - a.uses)} />,
      ];
    }
    case 'compression': {
      const { codec, storedBytes, plainBytes } = detail;
      const barOf = (label: string, bytes: number) => ({
        label,
        share: bytes / Math.max(storedBytes, plainBytes, 1),
        figure: formatBytes(bytes),
      });
      return [
        ENCODING_LABELS[codec],
        `${ratioText(plainBytes, storedBytes)} here`,
        <Bars key="sizes" color={codec} bars={[barOf('Plain', plainBytes), barOf('Stored', storedBytes)]} />,
      ];
    }
    case 'byteStreams': {
      const bars = detail.distinct.map((count, i) => ({
        label: `Byte ${i}`,
        share: count / 256,
        figure: `${count} of 256`,
      }));
      return [
        'Byte streams',
        'The fewer different bytes a stream holds, the better it compresses',
        <Bars key="streams" color="byte-stream-split" bars={bars} />,
      ];
    }
    default:
      return undefined;
  }
}

/** Levels and offsets have no panel: they stand beside the values that they describe. */
export function Details({ details }: { details: EncodingDetail[] }) {
  const panels = details.map(partsOf).filter((parts) => parts !== undefined);
  return (
    <div className="beside">
      {panels.map(([title, note, picture]) => (
        <Panel key={title} title={title} note={note}>
          {picture}
        </Panel>
      ))}
    </div>
  );
}
