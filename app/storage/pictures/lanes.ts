import { forEachRun, itemBefore, type Scene } from './scene.ts';

export interface Lane {
  label: string;
  /** On the right. */
  note?: string;
  isFaint?: boolean;
  /** In order, placed from 0 to 1. */
  blocks: { start: number; end: number; color: string; label?: string }[];
}

const LANE = { step: 22, height: 18 };
const AXIS_HEIGHT = 18;

/** Blocks are numbered through all lanes. This gives each lane's first number, and then the count. */
export function firstBlocks(lanes: Lane[]): number[] {
  const firsts = [0];
  for (const { blocks } of lanes) firsts.push(firsts[firsts.length - 1] + blocks.length);
  return firsts;
}

export function laneAndBlock(firsts: number[], index: number): [lane: number, block: number] {
  const lane = itemBefore(firsts.length - 1, (i) => firsts[i] > index);
  return [lane, index - firsts[lane]];
}

/** One line of blocks for each lane, over an axis that is labelled at its ends. */
export function layOutLanes(lanes: Lane[], axis: [from: string, to: string], width: number): Scene {
  const left = Math.min(150, Math.round(width * 0.28));
  const span = width - left - (lanes.some(({ note }) => note) ? 58 : 0);
  const firsts = firstBlocks(lanes);
  const blockAt = (lane: number, share: number) =>
    firsts[lane] + itemBefore(lanes[lane].blocks.length, (i) => lanes[lane].blocks[i].start > share);
  const boxOf = (lane: number, start: number, end: number) => ({
    x: left + start * span,
    y: lane * LANE.step,
    width: (end - start) * span,
    height: LANE.height,
  });
  return {
    height: lanes.length * LANE.step + AXIS_HEIGHT,
    indexAt(x, y) {
      const lane = Math.floor(y / LANE.step);
      return lanes[lane]?.blocks.length > 0 ? blockAt(lane, (x - left) / span) : undefined;
    },
    boxesOf(index) {
      const [lane, block] = laneAndBlock(firsts, index);
      const { start, end } = lanes[lane].blocks[block];
      return [boxOf(lane, start, end - 1 / span)];
    },
    vertical(index, step) {
      const [lane, block] = laneAndBlock(firsts, index);
      let next = lane + step;
      while (lanes[next]?.blocks.length === 0) next += step;
      return lanes[next] ? blockAt(next, lanes[lane].blocks[block].start) : index;
    },
    paint(pen) {
      for (const [lane, { label, note, isFaint, blocks }] of lanes.entries()) {
        const middle = lane * LANE.step + LANE.height / 2;
        pen.text(label, 0, middle, { color: isFaint ? undefined : 'var(--text)', maxWidth: left - 8 });
        if (note) pen.text(note, width, middle, { align: 'right' });
        const edges = [...blocks.map(({ start }) => start * span), span];
        forEachRun(edges, (first, end) => {
          const { start, color, label: text } = blocks[first];
          pen.block(boxOf(lane, start, blocks[end - 1].end), color, text, isFaint ? 0.35 : 1);
        });
      }
      const y = lanes.length * LANE.step + AXIS_HEIGHT / 2;
      pen.text(axis[0], left, y);
      pen.text(axis[1], left + span, y, { align: 'right' });
    },
  };
}
