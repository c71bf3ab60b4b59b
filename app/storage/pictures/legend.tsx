import { ENCODING_LABELS, type EncodingColorName, encodingColor } from '../../ui/encoding-colors.ts';
import { Swatch } from '../../ui/panel.tsx';
import './pictures.css';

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
