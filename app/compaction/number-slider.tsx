import { type ReactNode, useState } from 'react';
import { Slider, TextInput } from '../ui/inputs.tsx';

interface NumberSliderProps {
  label: string;
  value: number;
  /** Where the slider rests, in rising order. The box takes any value. */
  stops: number[];
  /** The box shows the value divided by this. */
  scale?: number;
  unit: string;
  /** Stands in for the unit's name. */
  unitControl?: ReactNode;
  disabled?: boolean;
  isValid(value: number): boolean;
  onChange(value: number): void;
}

const ROUND_STEPS = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8];
const plain = new Intl.NumberFormat('en', { maximumFractionDigits: 9 });

/** Round numbers on a logarithmic scale, from `least` to the first that reaches `most`. */
export function roundStops(least: number, most: number): number[] {
  const stops = new Set<number>();
  for (let power = 1; ; power *= 10) {
    for (const stop of ROUND_STEPS.map((step) => Math.round(step * power))) {
      if (stop >= least) stops.add(stop);
      if (stop >= Math.max(least, most)) return [...stops];
    }
  }
}

/** A slider for trying values, with a box for an exact one. */
export function NumberSlider(props: NumberSliderProps) {
  const { label, value, stops, scale = 1, unit, unitControl, disabled, isValid, onChange } = props;
  const [typed, setTyped] = useState<string>();
  const parse = (text: string) =>
    text.trim() === '' ? Number.NaN : Number((Number(text.replace(/,(?=\d{3}\b)/g, '')) * scale).toPrecision(15));
  const text = plain.format(value / scale);
  const reached = stops.findIndex((stop) => stop >= value);
  return (
    <div className="number-slider">
      <span className="field-label">{label}</span>
      <TextInput
        aria-label={`${label}, exact`}
        aria-invalid={typed !== undefined && !isValid(parse(typed))}
        inputMode="decimal"
        disabled={disabled}
        value={typed ?? text}
        onBlur={() => setTyped(undefined)}
        onChange={({ target }) => {
          setTyped(target.value);
          if (isValid(parse(target.value))) onChange(parse(target.value));
        }}
      />
      {unitControl ?? <span className="muted">{unit}</span>}
      <Slider
        aria-label={label}
        aria-valuetext={`${text} ${unit}`}
        disabled={disabled}
        max={stops.length - 1}
        value={reached < 0 ? stops.length - 1 : reached}
        onChange={({ target }) => onChange(stops[target.valueAsNumber])}
      />
    </div>
  );
}
