import type { Finding } from '../../../engine/inspect/table/findings.ts';
import type { ParamChanges } from '../../state/url.ts';
import { formatBytes, formatCount, formatPercent, plural } from '../../ui/format.ts';
import { Icon } from '../../ui/icon.tsx';
import { Link } from '../../ui/link.tsx';
import { Panel } from '../../ui/panel.tsx';
import { storagePlace } from '../places.ts';
import { labelOf } from './column-figures.ts';

const MAX_NAMES = 3;

function remarkOf(finding: Finding): { title: string; text: string; evidence: ParamChanges } {
  switch (finding.kind) {
    case 'tiny-fragments':
      return {
        title: plural(finding.fragments, 'tiny fragment'),
        text: `The median one has ${plural(finding.medianRows, 'row')}, and a scan opens each. Compaction would merge them.`,
        evidence: { fragment: finding.fragmentId },
      };
    case 'heavy-deletions':
      return {
        title: `Heavy deletions in ${plural(finding.fragments, 'fragment')}`,
        text: `${plural(finding.deletedRows, 'deleted row')} still take ${finding.bytes > 0 ? `about ${formatBytes(finding.bytes)}` : 'space'}, up to ${formatPercent(finding.worstShare)} of a fragment.`,
        evidence: { fragment: finding.fragmentId },
      };
    case 'dead-columns': {
      const { names, bytes, example } = finding;
      return {
        title: `${formatBytes(bytes)} in ${plural(names.length, 'dead column')}`,
        text: `Dropped or rewritten, but still in the files: ${names.slice(0, MAX_NAMES).join(', ')}${names.length > MAX_NAMES ? '…' : '.'}`,
        evidence: storagePlace({ file: example?.file, column: labelOf({ name: names[0], isDead: true }) }),
      };
    }
    case 'unindexed-rows':
      return {
        title: `${plural(finding.rows, 'row')} outside ${finding.index}`,
        text: `A query that uses the index must still scan ${plural(finding.fragments, 'fragment')}.`,
        evidence: { fragment: finding.fragmentId },
      };
    case 'legacy-format':
      return {
        title: `${formatCount(finding.files)} legacy ${finding.files === 1 ? 'file' : 'files'}`,
        text: 'Format 0.1 compresses nothing and cannot store most nulls. Rewrite the table to move to a current one.',
        evidence: storagePlace({ file: finding.file }),
      };
    case 'unmerged-writes':
      return {
        title: 'A write-ahead log',
        text: 'Recent rows may wait under _mem_wal, outside any fragment. They are not shown here.',
        evidence: { view: 'history', message: 'manifest' },
      };
  }
}

export function Findings({ findings, isComplete }: { findings: Finding[]; isComplete: boolean }) {
  return (
    <Panel title="Findings" flush>
      <ul className="findings">
        {findings.map(remarkOf).map(({ title, text, evidence }) => (
          <li key={title}>
            <Icon name="alert" />
            <Link className="plain-link" params={evidence}>
              {title}
            </Link>
            <p className="muted">{text}</p>
          </li>
        ))}
        {findings.length === 0 && (
          <li data-clear>
            <Icon name="check" />
            <span>{isComplete ? 'Nothing stands out' : 'Nothing so far'}</span>
            <p className="muted">Checked: tiny fragments, deletions, dead columns, index coverage and the format.</p>
          </li>
        )}
      </ul>
    </Panel>
  );
}
