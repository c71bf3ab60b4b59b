import { useCallback, useRef } from 'react';
import { useCountParam, useParam } from '../state/hooks.ts';
import { setParams } from '../state/url.ts';
import { Legend } from '../storage/pictures/legend.tsx';
import { Picture } from '../storage/pictures/picture.tsx';
import { IconButton } from '../ui/button.tsx';
import { Segmented, Slider } from '../ui/inputs.tsx';
import { FLOW_COLORS } from './flow-drawing.ts';
import { maxZoom, type PlanFraming, type PlanLayout, type SizedBy } from './plan-layout.ts';
import { type PlanDrawing, PlanScene } from './plan-scene.ts';
import { describeFragment } from './plan-words.ts';

const SIZES = [
  { value: 'rows', label: 'Rows' },
  { value: 'bytes', label: 'Bytes' },
  { value: 'count', label: 'Equal' },
] as const;
const MINUS = { path: 'M3 8h10' };
/** With few doublings to go, one step is one. A huge table would need a dozen of those. */
const zoomStep = (count: number) => (count > 1000 ? 4 : 2);

/** The position of the fragment that the address selects. */
export function useSelected(ids: Float64Array): number | undefined {
  const position = ids.indexOf(useCountParam('fragment') ?? -1);
  return position < 0 ? undefined : position;
}

export function useFraming(ids: Float64Array): PlanFraming {
  const size = useParam('sizeBy');
  const around = ids.indexOf(useCountParam('around') ?? -1);
  return {
    sizedBy: SIZES.find(({ value }) => value === size)?.value ?? 'rows',
    zoom: Math.min(maxZoom(ids.length), useCountParam('magnify') || 1),
    around: Math.max(0, around),
  };
}

export function PlanPicture({ table, plan, shares, madeVersion }: Omit<PlanDrawing, keyof PlanFraming>) {
  const { ids } = table;
  const { sizedBy, zoom, around } = useFraming(ids);
  const selected = useSelected(ids);
  const shown = useRef<{ layout: PlanLayout; width: number }>(undefined);
  const layOut = useCallback(
    (width: number) => {
      const scene = new PlanScene({ table, plan, shares, madeVersion, sizedBy, zoom, around }, width);
      shown.current = { layout: scene.layout, width };
      return scene;
    },
    [table, plan, shares, madeVersion, sizedBy, zoom, around],
  );
  function zoomBy(direction: number, position = selected ?? shown.current?.layout.positionAt(shown.current.width / 2)) {
    const next = Math.min(maxZoom(ids.length), Math.round(zoom * zoomStep(ids.length) ** direction));
    setParams(next > 1 ? { magnify: next, around: ids[position ?? 0] } : { magnify: undefined, around: undefined });
  }
  function follow(position?: number) {
    const { first = 0, end = ids.length } = shown.current?.layout ?? {};
    if (position !== undefined && (position < first || position >= end)) setParams({ around: ids[position] });
  }
  const legend = [
    { color: FLOW_COLORS.taken, label: 'Taken' },
    { color: FLOW_COLORS.kept, label: 'Left' },
    { color: FLOW_COLORS.deleted, label: 'Deleted rows' },
    { color: FLOW_COLORS.made, label: 'New' },
    ...(plan.refusals.length > 0 ? [{ color: FLOW_COLORS.refused, label: 'Refused' }] : []),
  ];
  return (
    <div className="flow">
      <Picture
        label="Fragments, their tasks and what results"
        count={ids.length}
        selected={selected}
        layOut={layOut}
        describe={(position) => describeFragment({ table, plan, madeVersion }, position)}
        onSelect={(position) => setParams({ fragment: position === selected ? undefined : ids[position] })}
        onPoint={follow}
        onKey={(key, position) => ['+', '=', '-'].includes(key) && zoomBy(key === '-' ? -1 : 1, position)}
      />
      {zoom > 1 && (
        <Slider
          aria-label="Move along the table"
          aria-valuetext={`Fragment ${ids[around]}`}
          max={ids.length - 1}
          value={around}
          onChange={({ target }) => setParams({ around: ids[target.valueAsNumber] })}
        />
      )}
      <div className="row spread">
        <Legend items={legend} />
        <div className="row">
          {maxZoom(ids.length) > 1 && (
            <div className="flow-zoom">
              {zoom > 1 && <span className="muted">{zoom}×</span>}
              <IconButton icon={MINUS} label="Zoom out" aria-disabled={zoom === 1} onClick={() => zoomBy(-1)} />
              <IconButton
                icon="plus"
                label="Zoom in"
                aria-disabled={zoom === maxZoom(ids.length)}
                onClick={() => zoomBy(1)}
              />
            </div>
          )}
          <Segmented<SizedBy>
            label="Size fragments by"
            value={sizedBy}
            options={SIZES}
            onChange={(value) => setParams({ sizeBy: value === 'rows' ? undefined : value })}
          />
        </div>
      </div>
    </div>
  );
}
