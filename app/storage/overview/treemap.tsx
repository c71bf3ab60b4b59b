import { hierarchy, treemap } from 'd3-hierarchy';
import { useRef } from 'react';
import type { ParamChanges } from '../../state/url.ts';
import { type EncodingColorName, encodingColor } from '../../ui/encoding-colors.ts';
import { formatBytes, formatPercent } from '../../ui/format.ts';
import { Link } from '../../ui/link.tsx';
import { useSize } from '../../ui/use-size.ts';

/** Smaller tiles are too small to hit, so the table is their way in. */
const MIN_TARGET = 24;

export interface Tile {
  key: string;
  label: string;
  bytes: number;
  /** Largest first. */
  parts: [EncodingColorName, number][];
  isDead?: boolean;
  isSelected?: boolean;
  params?: ParamChanges;
}

function stripes({ parts, bytes }: Tile, isWide: boolean): string {
  let share = 0;
  const stops = parts.map(([name, size]) => {
    const from = share;
    share += (100 * size) / bytes;
    return `${encodingColor(name)} ${from}% ${share}%`;
  });
  return `linear-gradient(to ${isWide ? 'right' : 'bottom'}, ${stops.join(', ')})`;
}

/** Each tile's area is its bytes, striped by encoding. */
export function Treemap({ tiles }: { tiles: Tile[] }) {
  const frame = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(frame);
  const root = hierarchy<Partial<Tile> & { children?: Tile[] }>({ children: tiles }).sum((tile) => tile.bytes ?? 0);
  const placed = treemap<Partial<Tile>>().size([width, height]).paddingInner(2).round(true)(root).children ?? [];
  return (
    <div className="treemap" ref={frame}>
      {placed.map(({ x0, x1, y0, y1 }, i) => {
        const tile = tiles[i];
        const [w, h] = [x1 - x0, y1 - y0];
        const figures = `${formatBytes(tile.bytes)} · ${formatPercent(tile.bytes / (root.value ?? 1))}`;
        const props = {
          className: 'treemap-tile',
          title: `${tile.label}: ${figures}`,
          'data-dead': tile.isDead,
          'data-selected': tile.isSelected,
          style: { left: x0, top: y0, width: w, height: h, backgroundImage: stripes(tile, w > h) },
          children: w > 40 && h > 20 && (
            <>
              <strong className="truncate">{tile.label}</strong>
              {h > 38 && <span className="truncate">{w > 110 ? figures : formatBytes(tile.bytes)}</span>}
            </>
          ),
        };
        return tile.params && Math.min(w, h) >= MIN_TARGET ? (
          <Link key={tile.key} params={tile.params} aria-label={props.title} {...props} />
        ) : (
          <div key={tile.key} {...props} />
        );
      })}
    </div>
  );
}
