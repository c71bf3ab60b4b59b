// Which versions and files a clean-up would remove, as a strip and as tables.
import type { CleanupPreview } from '../../engine/tasks/cleanup/preview.ts';
import { Legend } from '../storage/pictures/legend.tsx';
import { AsTable } from '../storage/pictures/paged-table.tsx';
import { Picture } from '../storage/pictures/picture.tsx';
import { edgesOf, forEachRun, type Scene } from '../storage/pictures/scene.ts';
import { formatBytes, plural } from '../ui/format.ts';
import { between, FLOW_COLORS, label, spaced } from './flow-drawing.ts';

type Versions = CleanupPreview['versions'];

const STRIP_HEIGHT = 28;
const GOING = 'color-mix(in srgb, var(--danger) 30%, var(--surface))';

const fateOf = ({ keptBecause }: Versions[number]) => (keptBecause ? `Stays: ${keptBecause}` : 'Goes');

function layOutVersions(versions: Versions, width: number): Scene {
  const edges = edgesOf(new Uint8Array(versions.length), width);
  const boxOf = (first: number, end: number) => ({
    ...spaced(between(edges[first], edges[end])),
    y: 0,
    height: STRIP_HEIGHT,
  });
  return {
    height: STRIP_HEIGHT,
    indexAt: (x) => Math.floor((x / width) * versions.length),
    boxesOf: (index) => [boxOf(index, index + 1)],
    paint: (pen) =>
      forEachRun(edges, (first, end) => {
        const stays = versions.slice(first, end).some(({ keptBecause }) => keptBecause);
        pen.fill(boxOf(first, end), stays ? FLOW_COLORS.taken : GOING);
        label(pen, boxOf(first, end), [[`v${versions[first].version}`]]);
      }),
  };
}

export function Preview({ preview: { versions, files, unverified } }: { preview: CleanupPreview }) {
  const timeOf = (i: number) => new Date(versions[i].createdAt).toLocaleString();
  return (
    <div className="flow">
      <Picture
        label="Versions"
        count={versions.length}
        layOut={(width) => layOutVersions(versions, width)}
        describe={(i) => [`Version ${versions[i].version}`, timeOf(i), fateOf(versions[i])]}
      />
      <Legend
        items={[
          { color: GOING, label: 'Goes' },
          { color: FLOW_COLORS.taken, label: 'Stays' },
        ]}
      />
      <div>
        <AsTable
          label="Versions"
          headings={['Version', 'Made', 'Fate']}
          count={versions.length}
          cellsOf={(i) => [versions[i].version, timeOf(i), fateOf(versions[i])]}
        />
        {files.length > 0 && (
          <AsTable
            label="Files that go"
            headings={['File', '#Size', 'Why']}
            count={files.length}
            cellsOf={(i) => [
              files[i].path,
              formatBytes(files[i].bytes),
              files[i].kind === 'old' ? 'only old versions need it' : 'left by a failed write',
            ]}
          />
        )}
      </div>
      {unverified.length > 0 && (
        <p className="muted">{plural(unverified.length, 'file')} of unknown origin will be left alone.</p>
      )}
    </div>
  );
}
