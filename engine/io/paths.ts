import { LanceError } from '../errors.ts';

/** Paths come from manifests, so one that climbs out of the store's root is refused. */
export function checkPath(path: string): string {
  if (!/(^|[/\\])\.\.([/\\]|$)|\0/.test(path)) return path;
  const message = 'The dataset names a file outside its own folder, which Lancelet does not read. Copy it again.';
  throw new LanceError('corrupt', message, { file: path });
}

export function joinPath(...parts: string[]): string {
  return parts.filter((part) => part !== '').join('/');
}

export function trimSlashes(path: string): string {
  return path.split('/').filter(Boolean).join('/');
}

export function lastSegment(path: string): string {
  return path.split(/[/\\]/).findLast(Boolean) ?? '';
}

export function encodePath(path: string): string {
  return checkPath(path).toWellFormed().split('/').map(encodeURIComponent).join('/');
}

/** People paste addresses with a bare `%` in them; those stay as they are. */
export function decodePath(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}
