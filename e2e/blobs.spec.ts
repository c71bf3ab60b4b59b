import { readFile } from 'node:fs/promises';
import { fixtureFiles, without, writeFiles } from './support/dataset-files.ts';
import { expect, expectAccessible, test } from './support/test.ts';

const cell = (page, row, column = 1) => page.locator(`[data-row="${row}"] [data-column="${column}"]`);
const panel = (page) => page.getByRole('complementary', { name: 'Whole row' });

test('the grid says what each blob is', async ({ page, openViewer, data }) => {
  await openViewer({ url: `${data.url}/blobs/blobs-media.lance` });
  const labels = [/96×64 png/, /wav audio/, /webm video/, /text.*<img src=x/, /binary, 256 B/, /^null$/, /^empty$/];
  for (const [row, label] of labels.entries()) await expect(cell(page, row)).toHaveText(label);
  await expect(page.getByRole('grid').locator('img')).toHaveCount(1);
  await expectAccessible(page);
});

test('the row panel shows, plays and downloads them', async ({ page, openViewer, data }) => {
  await openViewer({ url: `${data.url}/blobs/blobs-media.lance`, cell: '0,file', panel: '1' });
  const next = () => page.getByRole('button', { name: 'Next row' }).click();
  await expect(panel(page).getByAltText('The image in file')).toHaveJSProperty('naturalWidth', 96);
  await next();
  await expect(panel(page).locator('audio')).toHaveJSProperty('duration', 0.5);
  await next();
  const video = panel(page).locator('video');
  await expect(video).toHaveJSProperty('videoWidth', 160);
  await video.evaluate((player) => player.play());
  await expect.poll(() => video.evaluate((player) => player.currentTime)).toBeGreaterThan(0);
  await next();
  await expect(panel(page)).toContainText('<img src=x onerror=alert(1)>');
  await next();
  await expect(panel(page)).toContainText('00 01 02 03');
  await expectAccessible(page);
  const [saved] = await Promise.all([page.waitForEvent('download'), page.getByLabel('Download file').click()]);
  expect(saved.suggestedFilename()).toBe('file-4.bin');
  expect([...(await readFile(await saved.path()))]).toEqual([...Array(256).keys()]);
});

test('blobs inside a struct and a list show in the row panel', async ({ page, openViewer, data }) => {
  await openViewer({ url: `${data.url}/blobs/blobs-nested.lance`, cell: '0,frames', panel: '1' });
  await expect(panel(page).locator('.blob-member')).toHaveText([
    /record\.blobinline/,
    /frames\[0]inline/,
    /frames\[1]null/,
  ]);
});

test('a missing sidecar shows its error in place', async ({ page, openViewer, serve }, testInfo) => {
  const server = await serve(writeFiles(testInfo.outputPath(), without(fixtureFiles('blobs-2.2'), /\.blob$/)));
  await openViewer({ url: server.url });
  await expect(cell(page, 3, 0)).toContainText('Missing');
  await expect(cell(page, 0, 0)).toContainText('inline');
});

test('a large sound is fetched only when asked for', async ({ page, openViewer, serve }, testInfo) => {
  const size = 20_000_000;
  const sound = Buffer.alloc(size, 128);
  // 8-bit mono at 8 kHz.
  sound.write('RIFF----WAVEfmt ');
  sound.write('1000000001000100401f0000401f000001000800', 16, 'hex');
  sound.write('data', 36);
  sound.writeUInt32LE(size - 8, 4);
  sound.writeUInt32LE(size - 44, 40);
  const files = new Map([...fixtureFiles('blobs-external', 'table.lance/'), ['outside-files/digits.txt', sound]]);
  const server = await serve(writeFiles(testInfo.outputPath(), files));
  let fetched = 0;
  page.context().on('request', (request) => {
    const [, first, last] = /(\d+)-(\d+)/.exec(request.headers().range ?? '') ?? [0, 0, 0];
    fetched += last - first;
  });
  await openViewer({ url: `${server.url}/table.lance`, cell: '0,blob', panel: '1' });
  const load = panel(page).getByRole('button', { name: /^Load 20/ });
  await expect(load).toBeVisible();
  expect(fetched).toBeLessThan(100_000);
  await load.click();
  await expect
    .poll(() =>
      panel(page)
        .locator('audio')
        .evaluate((player) => Math.round(player.duration)),
    )
    .toBe(2500);
  expect(fetched).toBeGreaterThan(size / 2);
});
