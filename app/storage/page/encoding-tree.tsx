import type { EncodingNode } from '../../../engine/inspect/file/description.ts';
import type { Span } from '../../../engine/inspect/page/content.ts';
import { encodingColor } from '../../ui/encoding-colors.ts';
import { formatBytes, formatCount } from '../../ui/format.ts';

interface EncodingTreeProps {
  root: EncodingNode;
  /** The open chunk, which gives sizes to the nodes that the metadata does not tell apart. */
  chunk?: { index: number; spans: Span[] };
}

function bytesInChunk(role: string | undefined, spans: Span[]): number {
  const isLevels = (label = '') => label.endsWith(' levels');
  const own = spans.slice(1).filter(({ label }) => (isLevels(role) ? label === role : !isLevels(label)));
  return own.reduce((sum, { start, end }) => sum + end - start, 0);
}

function Branch({ root: node, chunk, isInChunk }: EncodingTreeProps & { isInChunk?: boolean }) {
  const { title, role, summary, family, parameters, bytes, children } = node;
  const inChunk = isInChunk && chunk && `${formatBytes(bytesInChunk(role, chunk.spans))} in chunk ${chunk.index}`;
  return (
    <li>
      <div className="node" style={{ '--tint': encodingColor(family) } as object}>
        {role && <span className="node-role">{role}</span>}
        <div className="node-head">
          <strong>{title}</strong>
          <span>{bytes === undefined ? inChunk : formatBytes(bytes)}</span>
        </div>
        <p>{summary}</p>
        {Object.keys(parameters).length > 0 && (
          <dl>
            {Object.entries(parameters).map(([name, value]) => (
              <div key={name}>
                <dt>{name}</dt>
                <dd>{typeof value === 'number' ? formatCount(value) : value}</dd>
              </div>
            ))}
          </dl>
        )}
      </div>
      {children.length > 0 && (
        <ul>
          {children.map((child) => (
            <Branch key={`${child.kind} ${child.role}`} root={child} chunk={chunk} isInChunk={node.kind === 'chunks'} />
          ))}
        </ul>
      )}
    </li>
  );
}

/** Nested lists, so the diagram is its own text equivalent. */
export function EncodingTree(props: EncodingTreeProps) {
  return (
    <div className="encoding-tree">
      <ul aria-label="Encoding tree">
        <Branch {...props} />
      </ul>
    </div>
  );
}
