import { cp, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { LanceError } from '../engine/errors.ts';

/** Copies the viewer into a folder, and resolves to what to tell the user. It removes nothing. */
export async function writeSite(viewerFolder: string, folder: string): Promise<string> {
  const existing = await readFile(join(folder, 'index.html'), 'utf8').catch(() => undefined);
  if (existing !== undefined && !existing.includes('<title>Lancelet')) {
    throw new LanceError('conflict', `${folder} already has an index.html of its own. Choose a folder inside it.`);
  }
  await cp(viewerFolder, folder, { recursive: true });
  // Without it, GitHub Pages drops every folder that starts with an underscore, as the sample's do.
  await writeFile(join(folder, '.nojekyll'), '');
  return `Wrote the viewer to ${folder}. Any static host can serve it, under any path; add ?url= to open a dataset.`;
}
