import { type DatasetSource, publicUrl } from '../../workers/sources/source.ts';
import { type ParamChanges, resetParams, setParams } from '../state/url.ts';

/** Sources that an address cannot hold, such as dropped files or credentials. They last until the tab reloads. */
const heldSources = new Map<string, DatasetSource>();
const MAX_HELD_SOURCES = 16;

/** Opens a dataset. `params` adds to or overrides what goes in the address, such as `version` or `view`. */
export function showDataset(source: DatasetSource, params: ParamChanges = {}): void {
  const address: ParamChanges = {
    url: source.kind === 'url' ? publicUrl(source.url) : undefined,
    workspace: source.kind === 'workspace' ? source.name : undefined,
    ...params,
  };
  const values: unknown[] = Object.values(source).filter((value) => value !== undefined);
  const fitsAddress = values.length === 2 && values.includes(address.url ?? address.workspace);
  resetParams({ ...address, held: fitsAddress ? undefined : hold(source) });
}

export function showStartPage(): void {
  resetParams();
}

/** Switches to a view, with the parameters that select something in it. */
export function showView(view: string, params: ParamChanges = {}): void {
  setParams({ view: view === 'rows' ? undefined : view, ...params }, { push: true });
}

export function sourceIn(params: URLSearchParams): DatasetSource | undefined {
  const held = heldSources.get(params.get('held') ?? '');
  if (held) return held;
  const url = params.get('url');
  if (url)
    return { kind: 'url', url: /^[a-z][a-z\d+.-]*:/i.test(url) ? url : (URL.parse(url, location.href)?.href ?? url) };
  const name = params.get('workspace');
  return name ? { kind: 'workspace', name } : undefined;
}

function hold(source: DatasetSource): string {
  const token = Math.random().toString(36).slice(2, 8);
  heldSources.set(token, source);
  const [oldest] = heldSources.keys();
  if (heldSources.size > MAX_HELD_SOURCES) heldSources.delete(oldest);
  return token;
}
