import { ENCODING_LABELS, type EncodingColorName, encodingColor } from '../../ui/encoding-colors.ts';
import { Swatch } from '../../ui/panel.tsx';
import './pictures.css';

/** The warning colour is made for text, and too dark for an area. */
export const AMBER = 'oklch(from var(--warning) 0.76 0.15 h)';

export interface LegendItem {
  color: string;
  label: string;
  figure?: string;
}

export function encodingItem(name: EncodingColorName, figure?: string): LegendItem {
  return { color: encodingColor(name), label: ENCODING_LABELS[name], figure };
}

export function Legend({ items }: { items: LegendItem[] }) {
  return (
    <ul className="legend">
      {items.map(({ color, label, figure }) => (
        <li key={label}>
          <Swatch color={color} />
          {label}
          {figure && <span className="muted">{figure}</span>}
        </li>
      ))}
    </ul>
  );
}
