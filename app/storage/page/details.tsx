// A small picture of the real content of each encoding.
import type { ReactNode } from 'react';
import type { EncodingDetail } from '../../../engine/inspect/page/content.ts';
import { ENCODING_LABELS, type EncodingColorName, encodingColor } from '../../ui/encoding-colors.ts';
import { formatBytes, formatCount, plural } from '../../ui/format.ts';
import { Panel } from '../../ui/panel.tsx';
import { ratioText } from '../overview/column-figures.ts';
import { AsTable, Scroller } from '../pictures/paged-table.tsx';
import { Picture } from '../pictures/picture.tsx';
import { ValueText } from '../value-text.tsx';
import { layOutRuns, layOutWidths } from './detail-scenes.ts';

export const tintOf = (name: EncodingColorName, share = 1) =>
  ({ '--tint': encodingColor(name), '--share': `${share * 100}%` }) as object;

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
