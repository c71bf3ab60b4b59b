import { type KeyboardEvent, type MouseEvent, useId, useLayoutEffect, useMemo, useRef, useState } from 'react';
import { useSize } from '../../ui/use-size.ts';
import { useTheme } from '../../ui/use-theme.ts';
import { type Box, Pen, type Scene } from './scene.ts';
import './pictures.css';

interface PictureProps {
  label: string;
  count: number;
  selected?: number;
  layOut(width: number): Scene;
  /** A title and further lines. They are the tooltip, and what a screen reader says. */
  describe(index: number): string[];
  onSelect?(index: number): void;
  /** The item under the pointer or the keyboard's cursor. */
  onPoint?(index: number | undefined): void;
  /** Gets the keys that the picture has no use for. */
  onKey?(key: string, index: number): void;
}

const TIP_WIDTH = 260;

const styleOf = ({ x, y, width, height }: Box) => ({ left: x, top: y, width: Math.max(2, width), height });

function indexAfter(key: string, index: number, count: number, scene?: Scene): number | undefined {
  const leap = Math.ceil(count / 10);
  const moves: Record<string, number> = {
    ArrowLeft: index - 1,
    ArrowRight: index + 1,
    ArrowUp: scene?.vertical?.(index, -1) ?? index - 1,
    ArrowDown: scene?.vertical?.(index, 1) ?? index + 1,
    PageUp: index - leap,
    PageDown: index + leap,
    Home: 0,
    End: count - 1,
  };
  return key in moves ? Math.max(0, Math.min(count - 1, moves[key])) : undefined;
}

/** Any number of items on a canvas. To the keyboard and to screen readers it is a list box. */
export function Picture({ label, count, selected, layOut, describe, onSelect, onPoint, onKey }: PictureProps) {
  const frame = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const optionId = useId();
  const { width } = useSize(frame);
  const theme = useTheme();
  const scene = useMemo(() => (width > 0 ? layOut(width) : undefined), [layOut, width]);
  const [pointed, setPointed] = useState<{ index: number; x?: number; y?: number }>();

  // biome-ignore lint/correctness/useExhaustiveDependencies: the theme decides what the colours resolve to
  useLayoutEffect(() => {
    const context = canvas.current?.getContext('2d');
    if (!context || !scene) return;
    context.canvas.width = Math.round(width * devicePixelRatio);
    context.canvas.height = Math.round(scene.height * devicePixelRatio);
    context.scale(devicePixelRatio, devicePixelRatio);
    scene.paint(new Pen(context));
  }, [scene, width, theme]);

  const isItem = (index?: number): index is number => index !== undefined && index >= 0 && index < count;
  const shown = isItem(pointed?.index) ? pointed : undefined;
  const cursor = shown?.index ?? (isItem(selected) ? selected : 0);
  const point = (next?: typeof pointed) => {
    setPointed(next);
    if (next?.index !== pointed?.index) onPoint?.(next?.index);
  };
  const placeOf = (event: MouseEvent) => {
    const { left, top } = event.currentTarget.getBoundingClientRect();
    const [x, y] = [event.clientX - left, event.clientY - top];
    const index = scene?.indexAt(x, y);
    return isItem(index) ? { index, x, y } : undefined;
  };
  function onKeyDown(event: KeyboardEvent) {
    if (event.ctrlKey || event.metaKey || event.altKey || count === 0) return;
    const index = indexAfter(event.key, cursor, count, scene);
    if (index !== undefined) point({ index });
    else if (event.key === 'Enter' || event.key === ' ') onSelect?.(cursor);
    else if (event.key === 'Escape') point();
    else return onKey?.(event.key, cursor);
    event.preventDefault();
  }

  const lines = count > 0 ? describe(cursor) : [];
  const boxes = (shown && scene?.boxesOf(shown.index)) ?? [];
  const under = boxes.find(({ y, height }) => (shown?.y ?? 0) < y + height) ?? boxes.at(-1);
  const tipLeft = Math.max(0, Math.min(width - TIP_WIDTH, (shown?.x ?? under?.x ?? 0) - 16));
  const marks = (kind: string, marked: Box[]) =>
    marked.map((box) => (
      <div key={`${kind} ${box.y}`} className="picture-mark" data-kind={kind} style={styleOf(box)} />
    ));
  return (
    <div className="picture">
      <div
        ref={frame}
        role="listbox"
        tabIndex={0}
        aria-label={label}
        aria-activedescendant={count > 0 ? `${optionId}${cursor}` : undefined}
        data-selectable={onSelect !== undefined && shown !== undefined}
        style={{ height: scene?.height }}
        onKeyDown={onKeyDown}
        onPointerMove={(event) => point(placeOf(event))}
        onPointerLeave={() => point()}
        onFocus={(event) => event.target.matches(':focus-visible') && point({ index: cursor })}
        onBlur={() => point()}
        onClick={(event) => {
          const place = placeOf(event);
          if (place) onSelect?.(place.index);
        }}
      >
        <canvas ref={canvas} style={{ width, height: scene?.height }} />
        {scene && isItem(selected) && marks('selected', scene.boxesOf(selected))}
        {marks('pointed', boxes)}
        {count > 0 && (
          // biome-ignore lint/a11y/useFocusableInteractive: the list box keeps the focus and points at it
          <div
            id={`${optionId}${cursor}`}
            role="option"
            className="visually-hidden"
            aria-selected={cursor === selected}
            aria-posinset={cursor + 1}
            aria-setsize={count}
          >
            {lines.join(', ')}
          </div>
        )}
      </div>
      {under && (
        <div
          className="picture-tip"
          aria-hidden
          style={{ left: tipLeft, top: under.y + under.height + 6, maxWidth: TIP_WIDTH }}
        >
          <strong>{lines[0]}</strong>
          {lines.slice(1).join('\n')}
        </div>
      )}
    </div>
  );
}
