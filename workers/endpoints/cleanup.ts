import { LanceError } from '../../engine/errors.ts';
import { cleanupOldVersions } from '../../engine/tasks/cleanup/cleanup.ts';
import { type CleanupOptions, type CleanupPreview, previewCleanup } from '../../engine/tasks/cleanup/preview.ts';
import type { Call } from '../call.ts';

export type CleanupRequest = Pick<CleanupOptions, 'keepVersions' | 'olderThan'>;

export function preview({ dataset, signal }: Call, request: CleanupRequest): Promise<CleanupPreview> {
  return previewCleanup(dataset, { ...request, signal });
}

/** `agreed` are the versions that the user saw go. A commit in another tab since then must not add to them. */
export async function run(call: Call, request: CleanupRequest, agreed: number[]): Promise<CleanupPreview> {
  const going = new Set(agreed);
  const { versions } = await preview(call, request);
  if (versions.some(({ version, keptBecause }) => !keptBecause && !going.has(version))) {
    throw new LanceError('conflict', 'The versions have changed since the preview. Look at it again.');
  }
  return cleanupOldVersions(call.dataset, { ...request, signal: call.signal });
}
