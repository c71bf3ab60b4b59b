/** What macOS adds to an archive. */
export const isClutter = (path: string): boolean => /(^|\/)(__MACOSX\/|\._|\.DS_Store$)/.test(path);

/**
 * The folder of an archive that people mean, with a slash at its end unless it is the top:
 * its one dataset, or else the deepest folder that holds all its datasets, or else all its files.
 */
export function zipRoot(paths: string[]): string {
  const datasets = paths.flatMap((path) => /^(|.*?\/)(_versions\/|_latest\.manifest$)/s.exec(path)?.[1] ?? []);
  const folders = datasets.length > 0 ? datasets : paths;
  let root = folders[0]?.replace(/[^/]+$/, '') ?? '';
  for (const folder of folders) while (!folder.startsWith(root)) root = root.replace(/[^/]*\/$/, '');
  return root;
}
