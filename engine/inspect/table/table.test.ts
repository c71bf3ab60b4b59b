import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { fixturePath } from '../../../e2e/support/fixtures.ts';
import { openSnapshot } from '../../table/open-snapshot.ts';
import { inspectFile } from '../file/inspect-file.ts';
import { tile } from '../file/regions.ts';
import { scheduleRead } from '../schedule.ts';
import { inspectColumns } from './column-sizes.ts';
import { compareVersions } from './compare.ts';
import { inspectHistory, inspectVersion, snapshotAt } from './history.ts';
import { inspectMessage } from './messages.ts';
import { inspectStorage } from './overview.ts';

const sample = await openSnapshot(fileURLToPath(new URL('../../../public/sample.lance', import.meta.url)));
const open = (name) => openSnapshot(fixturePath(name));
const findingsOf = async (snapshot) => (await inspectStorage(snapshot)).findings;
const totalOf = ({ columns, metadataBytes, paddingBytes }) =>
  columns.reduce((sum, { bytes }) => sum + bytes, metadataBytes + paddingBytes);

test('a sample of the files is scaled up to the whole table, and says that it is one', async () => {
  const [all, some] = [await inspectColumns(sample), await inspectColumns(sample, { maxFiles: 6 })];
  expect(totalOf(all)).toBe(sample.dataBytes);
  expect(some).toMatchObject({ filesRead: 6, fileCount: all.filesRead });
  expect(totalOf(some)).toBeCloseTo(sample.dataBytes);
  expect(some.columns).toHaveLength(all.columns.length);
  expect(Math.abs(some.columns[0].bytes / all.columns[0].bytes - 1)).toBeLessThan(0.1);
});

test('findings name what is there, and nothing in a tidy table', async () => {
  expect((await findingsOf(sample)).map(({ kind }) => kind)).toEqual([
    'tiny-fragments',
    'heavy-deletions',
    'unindexed-rows',
  ]);
  expect(await findingsOf(await open('evolved-2.2'))).toContainEqual(expect.objectContaining({ kind: 'dead-columns' }));
  expect(await findingsOf(await open('legacy'))).toContainEqual(expect.objectContaining({ kind: 'legacy-format' }));
  expect(await findingsOf(await open('types-2.2'))).toEqual([]);
});

test('history gives operations and tags, and comparisons add up', async () => {
  const { versions, tags } = await inspectHistory(sample);
  expect(tags.map(({ name }) => name)).toEqual(['first-edition']);
  expect(await inspectVersion(sample, 3)).toMatchObject({ operation: 'createIndex', detail: 'depth_m_idx' });
  expect((await inspectMessage(sample, sample.version, 'transaction')).delete.predicate).toContain('length_cm');
  expect((await inspectMessage(sample, 1, 'manifest')).schemaMetadata).toEqual(sample.metadata);
  for (const version of versions.slice(1)) {
    const { before, after, deletedRows } = await compareVersions(sample, version - 1, version);
    const { operation } = await inspectVersion(sample, version);
    expect(after.rows).toBe((await snapshotAt(sample, version, {})).rowCount);
    expect(after.bytes - before.bytes).toBe(after.ownBytes - before.ownBytes);
    expect([after.ownRows > 0, deletedRows > 0]).toEqual([operation === 'append', operation === 'delete']);
  }
  expect((await compareVersions(sample, 1, sample.version)).schema).toEqual([
    { kind: 'added', name: 'length_in', after: 'float' },
  ]);
});

test.each(['2.0', '2.2'])('a schedule in format %s interleaves columns by row', async (format) => {
  const snapshot = await open(`multi-page-${format}`);
  const pages = await scheduleRead(snapshot, snapshot.fields, [{ start: 0, end: snapshot.fragmentStarts[1] }]);
  const { columns } = await inspectFile(snapshot, pages[0].file);
  for (const { index, pages: stored } of columns.filter(({ holdsItems, bytes }) => !holdsItems && bytes > 0)) {
    const visits = pages.filter(({ column }) => column === index);
    expect(visits.map(({ priority }) => priority)).toEqual(stored.map(({ firstRow }) => firstRow));
  }
  expect(pages.map(({ priority }) => priority)).toEqual(pages.map(({ priority }) => priority).sort((a, b) => a - b));
});

test('bad input gets a clear error', async () => {
  await expect(inspectFile(sample, 'absent.lance')).rejects.toMatchObject({ code: 'not-found' });
  await expect(scheduleRead(sample, sample.fields, [{ start: 0, end: 1e6 }])).rejects.toMatchObject({
    code: 'invalid-input',
  });
  expect(() => tile([{ start: 10, end: 200, kind: 'blob' }], 100)).toThrow(/outside its file/);
});

test('a long gap is not passed off as padding', () => {
  const regions = [0, 64, 1000].map((start) => ({ start, end: start + 10, kind: 'blob' }));
  expect(tile(regions, 1010).map(({ kind }) => kind)).toEqual(['blob', 'padding', 'blob', 'unreferenced', 'blob']);
});
