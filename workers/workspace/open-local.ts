import { isAbort, LanceError } from '../../engine/errors.ts';
import { openStore } from '../../engine/io/open-store.ts';
import { OverlayStore } from '../../engine/io/opfs/overlay-store.ts';
import type { CopySource, Entry, Workspace } from '../../engine/io/opfs/workspace.ts';
import type { Store, WritableStore } from '../../engine/io/store.ts';
import { accessOf, placeOf, type SourceContext } from '../sources/reach-source.ts';
import { type DatasetSource, publicUrl, sourceName } from '../sources/source.ts';
import { openWorkspace } from './open-workspace.ts';

declare module '../questions.ts' {
  interface Questions {
    copySource: { question: { copy: string; source: CopySource; problem?: string }; answer: DatasetSource };
  }
}

/** Sources with what is never stored: credentials, a signed query, dropped files. They last until the tab reloads. */
export const heldSources = new Map<string, DatasetSource>();

/** The part of a source that may be stored. */
export function describeSource(source: DatasetSource): Pick<CopySource, 'name' | 'url' | 'endpoint' | 'region'> {
  if (source.kind !== 'url') return { name: sourceName(source) };
  const { endpoint, region } = source.access ?? {};
  return { name: sourceName(source), url: publicUrl(source.url), endpoint: endpoint && publicUrl(endpoint), region };
}

function storedSource({ url, endpoint, region }: CopySource): DatasetSource | undefined {
  return url === undefined ? undefined : { kind: 'url', url, access: { endpoint, region } };
}

/** Asks for the source until it is found or the question is dismissed. */
async function reachSource(
  workspace: Workspace,
  { id, name }: Entry,
  copied: CopySource,
  context: SourceContext,
): Promise<Store> {
  const { signal, ask } = context;
  let source = heldSources.get(id) ?? storedSource(copied);
  for (let wasAsked = false, problem: string | undefined; ; wasAsked = true) {
    if (source) {
      try {
        let isOpen = false;
        const store = await openStore(
          await placeOf(source, context),
          accessOf(source, ask, () => isOpen),
        );
        if (copied.witness) await store.size(copied.witness, { signal });
        isOpen = true;
        heldSources.set(id, source);
        // Remembering the new address is a convenience, which a full disk must not turn into a failure.
        if (wasAsked && source.kind === 'url')
          await workspace.change(id, { source: { ...copied, ...describeSource(source) } }).catch(() => {});
        return store;
      } catch (error) {
        if (isAbort(error) || !(error instanceof Error)) throw error;
        problem = error.message;
      }
    }
    source = await ask('copySource', { copy: name, source: copied, problem });
    signal.throwIfAborted();
    if (source) continue;
    const message = `"${name}" keeps its unchanged files in ${copied.url ?? copied.name}, which is gone or out of reach. Reload the page, and give its source when asked.`;
    throw new LanceError('not-found', message);
  }
}

export interface LocalDataset {
  workspace: Workspace;
  entry: Entry;
  store: WritableStore;
}

/** A copy reaches for its source only once a file of it is needed. */
export async function openLocal(name: string, context: SourceContext): Promise<LocalDataset> {
  const workspace = await openWorkspace();
  const entry = await workspace.find(name);
  const own = await workspace.store(entry);
  const { source } = entry;
  if (!source) return { workspace, entry, store: own };
  let reached: Promise<Store> | undefined;
  const reach = () => (reached ??= reachSource(workspace, entry, source, context));
  return { workspace, entry, store: new OverlayStore(own, reach, source.url !== undefined) };
}
