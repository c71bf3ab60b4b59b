// Staged parts flow into one task for each fragment, whose new file joins the fragment in one commit.
import type { ColumnProgress } from '../../workers/add-column/run-task.ts';
import type { ColumnTarget } from '../../workers/endpoints/add-column.ts';
import {
  between,
  bottomOf,
  CAPTION_HEIGHT,
  caption,
  FLOW_COLORS,
  filling,
  label,
  paintFragment,
  partOf,
  RIBBON_ALPHA,
  ribbon,
  spaced,
  taskSpan,
  tiersFrom,
} from '../compaction/flow-drawing.ts';
import { edgesWithBase } from '../compaction/plan-layout.ts';
import { forEachRun, itemBefore, type Pen, type Scene } from '../storage/pictures/scene.ts';
import { formatBytes, plural } from '../ui/format.ts';
import { shortCount } from '../ui/short-count.ts';
import { sumOf, sumOver } from '../ui/sum.ts';

const FILE_HEIGHT = 14;
const COMMIT_HEIGHT = 22;

export const stagedRows = ({ parts }: ColumnProgress) => sumOf(parts, ({ rows }) => rows);

/** Its items are the parts, and then the fragments. */
export function layOutColumn(target: ColumnTarget, progress: ColumnProgress, width: number): Scene {
  const { ids, liveRows, deletedRows } = target;
  const { step, rowStart, parts, links, values, fileBytes, version } = progress;
  const { before, tasks, after } = tiersFrom(CAPTION_HEIGHT, width);
  const files = { y: after.y, height: FILE_HEIGHT };
  const fragments = { y: bottomOf(files) + 1, height: after.height - 8 };
  const commit = { x: 0, width, y: bottomOf(fragments) + CAPTION_HEIGHT + 4, height: COMMIT_HEIGHT };
  const tableRows = sumOver(liveRows, 0, ids.length);
  const { edges } = edgesWithBase(liveRows, ids.length, width);
  const partEdges = [((rowStart ?? 0) / Math.max(1, tableRows)) * width];
  for (const { rows } of parts)
    partEdges.push(Math.min(width, partEdges[partEdges.length - 1] + (rows / tableRows) * width));
  const partSpan = (first: number, end = first + 1) => spaced(between(partEdges[first], partEdges[end]));
  const fragmentSpan = (first: number, end = first + 1) => spaced(between(edges[first], edges[end]));
  const taskOver = (first: number, end = first + 1) => taskSpan(fragmentSpan(first, end), width);

  /** The share of each fragment that lies before its first value. Values by row id are drawn side by side. */
  const gapsBefore = new Float64Array(ids.length);
  for (let i = 0, row = 0; rowStart !== undefined && row < rowStart && i < ids.length; row += liveRows[i++])
    gapsBefore[i] = Math.min(1, (rowStart - row) / Math.max(1, liveRows[i]));

  function paintParts(pen: Pen) {
    pen.fill({ x: 0, width: width - 2, ...before }, 'var(--text-muted)', 0.06);
    forEachRun(partEdges, (first, end) => {
      const box = { ...partSpan(first, end), ...before };
      const { rows } = parts[first];
      pen.fill(box, FLOW_COLORS.taken);
      if (end === first + 1)
        label(pen, box, [
          [`Part ${end}`, String(end)],
          [plural(rows, 'value'), shortCount(rows)],
        ]);
    });
  }

  function paintLinks(pen: Pen) {
    const filled = gapsBefore.slice();
    for (const { part, start, end, position } of links) {
      const from = partOf(partSpan(part), start / parts[part].rows, end / parts[part].rows);
      const share = (end - start) / liveRows[position];
      const to = partOf(taskOver(position), filled[position], filled[position] + share);
      filled[position] += share;
      ribbon(pen, { ...from, ...before }, { ...to, ...tasks }, FLOW_COLORS.task, RIBBON_ALPHA);
    }
    if (links.length > 0 || parts.length === 0) return;
    ribbon(pen, { ...partSpan(0, parts.length), ...before }, { x: 0, width, ...tasks }, FLOW_COLORS.task, RIBBON_ALPHA);
  }

  function paintFragments(pen: Pen, first: number, end: number) {
    const span = fragmentSpan(first, end);
    const [live, deleted] = [sumOver(liveRows, first, end), sumOver(deletedRows, first, end)];
    const id = end === first + 1 ? ids[first] : undefined;
    const size = [plural(live, 'row'), shortCount(live)];
    paintFragment(pen, { ...span, ...fragments }, FLOW_COLORS.kept, deleted / (live + deleted), id, size);
    if (step === 'staging') return;

    const written = fileBytes.subarray(first, end).filter((bytes) => bytes >= 0).length / (end - first);
    const task = { ...taskOver(first, end), ...tasks };
    filling(pen, task, FLOW_COLORS.task, written);
    const name = [`Task for #${ids[first]}`, 'Task', written < 1 ? '…' : '✓'];
    if (end === first + 1) label(pen, task, [name], written < 1 ? 'var(--text)' : 'var(--on-accent)');
    ribbon(pen, task, { ...span, ...files }, FLOW_COLORS.task, RIBBON_ALPHA * (0.3 + 0.7 * written));
    if (written === 0) return;
    const share = sumOver(values, first, end) / Math.max(1, live);
    const gap = Math.min(gapsBefore[first], 1 - share);
    if (share < 1) pen.fill({ ...span, ...files }, FLOW_COLORS.gap, written);
    pen.fill({ ...partOf(span, gap, gap + share), ...files }, FLOW_COLORS.made, written);
  }

  return {
    height: bottomOf(commit),
    indexAt(x, y) {
      if (y > bottomOf(commit) - COMMIT_HEIGHT) return undefined;
      if (y > tasks.y) return parts.length + itemBefore(ids.length, (i) => edges[i] > x);
      const isInPart = x >= partEdges[0] && x < partEdges[parts.length];
      return isInPart ? itemBefore(parts.length, (i) => partEdges[i] > x) : undefined;
    },
    boxesOf(index) {
      if (index < parts.length) return [{ ...partSpan(index), ...before }];
      return [{ ...fragmentSpan(index - parts.length), y: files.y, height: bottomOf(fragments) - files.y }];
    },
    paint(pen) {
      paintParts(pen);
      if (step !== 'staging') paintLinks(pen);
      forEachRun(edges, (first, end) => paintFragments(pen, first, end));
      const bytes = sumOf(fileBytes, (size) => Math.max(0, size));
      const made = bytes > 0 ? ` · ${formatBytes(bytes)} in new files` : '';
      caption(pen, 0, width, 'Staged', `${plural(parts.length, 'part')} · ${plural(stagedRows(progress), 'value')}`);
      caption(pen, bottomOf(fragments), width, 'Table', plural(ids.length, 'fragment') + made);
      filling(pen, commit, FLOW_COLORS.task, version === undefined ? 0 : 1);
      const words =
        version !== undefined
          ? `Committed as version ${version}`
          : step === 'committing'
            ? 'Committing'
            : 'One commit, at the end';
      label(pen, commit, [[words]], version === undefined ? 'var(--text)' : 'var(--on-accent)');
    },
  };
}
