// Steps in the viewer's writing pages, for browser and interop tests.
import { expect } from '@playwright/test';

export const button = (scope, name) => scope.getByRole('button', { name, exact: true });
export const csvFile = (name, text) => ({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });

export async function pick(page, buttonName, files) {
  const chooser = page.waitForEvent('filechooser');
  await button(page, buttonName).click();
  await (await chooser).setFiles(files);
}

/** From the start page to the rows of the new dataset. */
export async function importFromStart(page, file) {
  await pick(page, 'Import a file', file);
  await button(page, 'Import').click();
  await button(page, 'See the rows').click();
  await expect(page.getByRole('grid')).toBeVisible();
}

export const showView = (page, name) => page.getByRole('navigation').getByRole('link', { name }).click();
export const expectRowCount = (page, rows) =>
  expect(page.getByRole('grid')).toHaveAttribute('aria-rowcount', String(rows + 1));
export const rowCells = (page, row) => page.locator(`[aria-rowindex="${row + 2}"]`).getByRole('gridcell');

export async function downloadZip(page, path) {
  const download = page.waitForEvent('download');
  await button(page, 'Download a zip').click();
  await (await download).saveAs(path);
}

/** Every file that the origin stores: its size, or for JSON its text. */
export function storedFiles(page) {
  return page.evaluate(async () => {
    const files = {};
    async function walk(folder, prefix) {
      for await (const child of folder.values()) {
        if (child.kind === 'directory') await walk(child, `${prefix}${child.name}/`);
        else
          files[prefix + child.name] = await child
            .getFile()
            .then((file) => (file.name.endsWith('.json') ? file.text() : file.size));
      }
    }
    await walk(await navigator.storage.getDirectory(), '');
    return files;
  });
}

/**
 * Makes the worker's storage fail from its `step`th operation on, as a full quota does, or makes the worker
 * die there. Resolves to a function that tells whether that step was reached.
 */
export async function failAtStep(
  page,
  step,
  how: 'quota' | 'kill',
  methods = ['write', 'flush', 'move', 'createSyncAccessHandle'],
) {
  const worker = page.workers().findLast((each) => each.url().includes('dataset-worker'));
  await page.evaluate(() => {
    globalThis.hasFailed = false;
    globalThis.faults ??= new BroadcastChannel('faults');
    globalThis.faults.onmessage = () => Object.assign(globalThis, { hasFailed: true });
  });
  await worker.evaluate(
    ({ step, how, methods }) => {
      const isPatched = 'fault' in globalThis;
      globalThis.fault = { left: step, how };
      for (const method of isPatched ? [] : methods) {
        const { prototype } =
          method === 'write' || method === 'flush' ? FileSystemSyncAccessHandle : FileSystemFileHandle;
        const real = prototype[method];
        prototype[method] = function (...args) {
          if (args[0]?.mode === 'read-only' || globalThis.fault.left-- > 0) return real.apply(this, args);
          new BroadcastChannel('faults').postMessage(null);
          if (globalThis.fault.how === 'kill') {
            // A dead worker cleans nothing up, but close() lets the current task finish.
            FileSystemDirectoryHandle.prototype.removeEntry = () => new Promise(() => {});
            close();
          }
          throw new DOMException('Full', 'QuotaExceededError');
        };
      }
    },
    { step, how, methods },
  );
  return () => page.evaluate(() => globalThis.hasFailed);
}
