import type { ViewProps } from '../shell/features.ts';
import { useParam } from '../state/hooks.ts';
import { FileView } from './file/file-view.tsx';
import { Overview } from './overview/overview.tsx';
import { CellView } from './page/cell-view.tsx';
import { PageView } from './page/page-view.tsx';
import { parsePair } from './places.ts';
import './storage.css';

export default function StorageView({ dataset }: ViewProps) {
  const file = useParam('file');
  const page = parsePair(useParam('page'));
  const cell = useParam('locate')?.match(/^(\d{1,15}),(.*)$/s);
  const address = file !== undefined && page ? { file, column: page[0], page: page[1] } : undefined;
  return (
    <div className="page storage">
      {cell ? (
        <CellView dataset={dataset} offset={Number(cell[1])} column={cell[2]} chosen={address} />
      ) : address ? (
        <PageView dataset={dataset} address={address} />
      ) : file !== undefined ? (
        <FileView key={file} dataset={dataset} path={file} />
      ) : (
        <Overview dataset={dataset} />
      )}
    </div>
  );
}
