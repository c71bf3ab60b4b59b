import { decodePath } from '../paths.ts';
import type { ListEntry, Listing } from '../store.ts';
import { unescapeMarkup } from './markup.ts';

const LINK = /<a\s[^<>]*?href\s*=\s*(?:"([^"<>]*)"|'([^'<>]*)'|([^\s"'<>]+))/gi;
/** A site's own page has links too, so a listing must name something of Lance's. */
const LANCE_NAME = /\.(manifest|lance|txn|arrow|parquet)$|^_versions$/;
const REF_NAME = /\.json$/;
const INDEX_TITLE = /<title>\s*(Index of|Directory listing)/i;

/** Reads a folder's index page: HTML links, or the JSON of nginx and Caddy. Undefined if it is some other page. */
export function parseIndexPage(page: string, folderUrl: string): Listing | undefined {
  const entries = page.trimStart().startsWith('[') ? fromJson(page) : fromLinks(page, folderUrl);
  const names = entries.map(({ name }) => name);
  if (folderUrl.endsWith('/_versions/'))
    return names.some((name) => name.endsWith('.manifest')) ? { entries } : undefined;
  const telling = folderUrl.includes('/_refs/') ? REF_NAME : LANCE_NAME;
  return names.some((name) => telling.test(name)) || INDEX_TITLE.test(page) ? { entries } : undefined;
}

function fromLinks(page: string, folderUrl: string): ListEntry[] {
  const folder = new URL(folderUrl);
  const prefix = decodePath(folder.pathname);
  const entries = new Map<string, ListEntry>();
  for (const [, ...forms] of page.matchAll(LINK)) {
    const href = unescapeMarkup(forms.find((form) => form !== undefined) ?? '');
    if (!URL.canParse(href, folderUrl)) continue;
    const target = new URL(href, folder);
    const path = decodePath(target.pathname);
    const child =
      target.origin === folder.origin && path.startsWith(prefix) && /^([^/]+)(\/?)$/.exec(path.slice(prefix.length));
    if (child) entries.set(child[1], { name: child[1], isDirectory: child[2] === '/' });
  }
  return [...entries.values()];
}

function fromJson(page: string): ListEntry[] {
  try {
    const items: { name: string; type?: string; is_dir?: boolean }[] = JSON.parse(page);
    return items.map(({ name, type, is_dir }) => ({
      name: name.replace(/\/$/, ''),
      isDirectory: type === 'directory' || is_dir === true,
    }));
  } catch {
    return [];
  }
}
