import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { python } from '../../e2e/interop/python.ts';
import { viewerAddress } from '../../e2e/interop/viewer-host.ts';
import { serveFolder } from '../../e2e/support/file-server.ts';
import { withBrowser } from '../support/browser.ts';
import { median } from '../support/race.ts';
import { atMost, milliseconds, times } from '../support/report.ts';

const FRAGMENTS = 100_000;
const TARGETS = [20_000, 50_000, 100_000, 200_000, 500_000];

// Planning reads the manifest alone, so the files that it names need not exist.
const MAKE_TABLE = `
import random
from lance.fragment import DataFile, DeletionFile, FragmentMetadata
random.seed(1)
def fragment(i):
    is_large = random.random() < (0.3 if i // 7000 % 3 == 0 else 0.0005)
    rows = 2**20 if is_large else random.randint(500, 20_000)
    return FragmentMetadata(i, [DataFile(f"{i:050x}.lance", [0], [0], 2, 1, 400 + rows * 8)], rows)
fragments = [fragment(i) for i in range(args["count"])]
lance.LanceDataset.commit(args["path"], lance.LanceOperation.Overwrite(pa.schema({"id": pa.int64()}), fragments))
thinned = random.sample(fragments, args["count"] // 10)
for each in thinned:
    each.deletion_file = DeletionFile(1, each.id, "bitmap", int(each.physical_rows * random.uniform(0.01, 0.4)))
lance.LanceDataset.commit(args["path"], lance.LanceOperation.Delete(thinned, [], "false"), read_version=1)`;

const PYLANCE_PLAN = `
import time
dataset = lance.dataset(args["path"])
start = time.perf_counter()
plan = lance.optimize.Compaction.plan(dataset, {"target_rows_per_fragment": args["target"]})
result = {"milliseconds": (time.perf_counter() - start) * 1000, "tasks": plan.num_tasks()}`;

/** Runs in the page: from a change of the target to the frame that shows its plan. */
function replan(target) {
  const input = document.querySelector('[aria-label="Target size, exact"]');
  const body = document.querySelector('.plan-panel [aria-busy]');
  return new Promise((resolve) => {
    const start = performance.now();
    const observer = new MutationObserver(() => {
      if (body.ariaBusy === 'true') return;
      observer.disconnect();
      requestAnimationFrame(() => resolve(performance.now() - start));
    });
    observer.observe(body, { attributes: true });
    Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set.call(input, target);
    input.dispatchEvent(new Event('input', { bubbles: true }));
  });
}

async function measure(report, page, path) {
  const settled = () => page.locator('table[aria-label="Strategies"][aria-busy="false"]').waitFor();
  const stalls = async (step, work) => {
    await work();
    await settled();
    const tasks = await page.evaluate(() => globalThis.longTasks.splice(0));
    report.row(`The page's thread, with ${FRAGMENTS.toLocaleString('en')} fragments`, {
      while: step,
      'tasks over 50 ms': tasks.length,
      longest: tasks.length > 0 ? atMost(Math.max(...tasks), 100, milliseconds) : '',
    });
  };
  const [ours, theirs] = [[], []];
  await stalls('loading and first drawing', async () => {});
  await stalls('replanning', async () => {
    for (const target of TARGETS) {
      ours.push(await page.evaluate(replan, target));
      await settled();
      const reference = await python(PYLANCE_PLAN, { path, target });
      theirs.push(reference.milliseconds);
      const shown = await page.locator('.plan-panel .panel-head [role="status"]').textContent();
      if (shown !== `${reference.tasks.toLocaleString('en')} tasks`)
        throw new Error(`The page shows ${shown}, and pylance plans ${reference.tasks}`);
    }
  });
  await stalls('moving a slider by 30 steps', async () => {
    await page.locator('[aria-label="Deletion threshold"]').focus();
    for (let step = 0; step < 30; step++) await page.keyboard.press('ArrowRight');
  });
  await stalls('zooming in and stepping through', async () => {
    await page.locator('.plan-panel [role="listbox"]').focus();
    for (const key of [...'+++++', ...Array(10).fill('PageDown')]) await page.keyboard.press(key);
  });
  report.row(`A new plan for ${FRAGMENTS.toLocaleString('en')} fragments`, {
    'planned and drawn': milliseconds(median(ours)),
    'pylance, planned only': milliseconds(median(theirs)),
    '÷ pylance': times(median(ours) / median(theirs)),
  });
}

export default async (report) => {
  const folder = mkdtempSync(join(tmpdir(), 'lancelet-'));
  const path = join(folder, 'fragmented.lance');
  const host = await serveFolder(folder);
  try {
    await python(MAKE_TABLE, { path, count: FRAGMENTS });
    await withBrowser({}, async ({ browser, viewerUrl }) => {
      const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
      page.setDefaultTimeout(120_000);
      await page.addInitScript(() => {
        globalThis.longTasks = [];
        const record = (list) => globalThis.longTasks.push(...list.getEntries().map((task) => task.duration));
        new PerformanceObserver(record).observe({ type: 'longtask' });
      });
      await page.goto(`${viewerAddress(viewerUrl, `${host.url}/fragmented.lance`)}&view=compaction`);
      await measure(report, page, path);
    });
  } finally {
    await host.close();
    rmSync(folder, { recursive: true });
  }
};
