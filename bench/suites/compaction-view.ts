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
from lance.optimize import Compaction
dataset = lance.dataset(args["path"])
start = time.perf_counter()
plan = Compaction.plan(dataset, {"target_rows_per_fragment": args["target"]})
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

/** The CPU time of each task on the page's thread. Unlike the clock, it leaves out what else the machine does. */
async function pageTasksDuring(browser, page, work) {
  await browser.startTracing(page, { categories: ['disabled-by-default-devtools.timeline'] });
  await work();
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  const threads = new Set(
    traceEvents.filter(({ args }) => args?.name === 'CrRendererMain').map(({ pid, tid }) => `${pid} ${tid}`),
  );
  const tasks = traceEvents.filter(
    ({ name, pid, tid, tdur }) => name === 'RunTask' && tdur && threads.has(`${pid} ${tid}`),
  );
  if (tasks.length === 0) throw new Error("The trace has no task of the page's thread");
  return tasks.map(({ tdur }) => tdur / 1000);
}

async function measure(report, browser, address, path) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  page.setDefaultTimeout(120_000);
  const settled = () =>
    page.waitForFunction(() => document.querySelector('[aria-label="Strategies"][aria-busy="false"]'), null, {
      polling: 100,
    });
  const stalls = async (step, work) => {
    const tasks = await pageTasksDuring(browser, page, () => work().then(settled));
    report.row(`CPU time on the page's thread, with ${FRAGMENTS.toLocaleString('en')} fragments`, {
      while: step,
      'longest task': atMost(Math.max(...tasks), 50, milliseconds),
    });
  };
  const [ours, theirs] = [[], []];
  await stalls('loading and first drawing', () => page.goto(address));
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
    const address = (viewerUrl) => `${viewerAddress(viewerUrl, `${host.url}/fragmented.lance`)}&view=compaction`;
    await withBrowser({}, ({ browser, viewerUrl }) => measure(report, browser, address(viewerUrl), path));
  } finally {
    await host.close();
    rmSync(folder, { recursive: true });
  }
};
