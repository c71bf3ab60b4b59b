import type { History } from '../../engine/inspect/table/history.ts';
import type { ViewProps } from '../shell/features.ts';
import { Part } from '../shell/part.tsx';
import { useCountParam } from '../state/hooks.ts';
import { PagedTable } from '../storage/pictures/paged-table.tsx';
import { Link } from '../ui/link.tsx';
import { Panel } from '../ui/panel.tsx';
import { EmptyState, Loaded, Notice } from '../ui/states.tsx';
import { Timeline } from './timeline.tsx';
import { VersionList } from './version-list.tsx';
import { VersionPanel } from './version-panel.tsx';
import { refsByVersion, useHistory, versionPlace } from './versions.ts';
import './history.css';

function Refs({ dataset, history: { tags = [], branches = [] } }: ViewProps & { history: History }) {
  const placeText = (version: number, branch = 'main') => `version ${version} of ${branch}`;
  const branchPlace = (branch?: string) => versionPlace(undefined, { branch, view: 'history' });
  const refs = [
    ...(dataset.branch ? [{ kind: 'Branch', name: 'main', at: '', params: branchPlace() }] : []),
    ...branches.map(({ name, parentVersion, parentBranch }) => ({
      kind: 'Branch',
      name,
      at: `from ${placeText(parentVersion, parentBranch)}`,
      params: branchPlace(name),
    })),
    ...tags.map(({ name, version, branch }) => ({
      kind: 'Tag',
      name,
      at: placeText(version, branch),
      params: versionPlace(version, { branch }),
    })),
  ];
  if (refs.length === 0) return null;
  const cellsOf = (index: number) => {
    const { kind, name, at, params } = refs[index];
    return [
      <Link key="name" params={params} className="users-text">
        {name}
      </Link>,
      kind,
      at,
    ];
  };
  return (
    <Panel title="Branches and tags" flush>
      <PagedTable
        label="Branches and tags"
        headings={['Name', 'Kind', 'At']}
        count={refs.length}
        pageSize={10}
        cellsOf={cellsOf}
      />
    </Panel>
  );
}

function Versions({ dataset, history }: ViewProps & { history: History }) {
  const { versions, complete, tags } = history;
  const selected = useCountParam('commit') ?? dataset.version;
  const shared = { dataset, versions, selected, refs: refsByVersion(history, dataset.branch) };
  if (versions.length === 0)
    return <EmptyState title="No history">A bare data file has no versions. Open its dataset to see them.</EmptyState>;
  return (
    <>
      <Part>
        {!complete && (
          <Notice dismissible>
            This host lists no folders, so versions were found by probing
            {tags ? '' : ', and tags and branches cannot be shown'}.
          </Notice>
        )}
      </Part>
      <Part name="timeline">
        <Timeline {...shared} />
      </Part>
      <div className="beside history">
        <Part name="versions">
          <VersionList {...shared} />
        </Part>
        <div className="column-of-panels">
          <Part name="version">
            <VersionPanel
              dataset={dataset}
              version={selected}
              previous={versions.findLast((version) => version < selected)}
            />
          </Part>
          <Part>
            <Refs dataset={dataset} history={history} />
          </Part>
        </div>
      </div>
    </>
  );
}

export default function HistoryView({ dataset }: ViewProps) {
  const state = useHistory(dataset, (endpoint) => endpoint.history(), []);
  return (
    <div className="page">
      <Loaded state={state} label="Listing the versions">
        {(history) => <Versions dataset={dataset} history={history} />}
      </Loaded>
    </div>
  );
}
