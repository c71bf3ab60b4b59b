import { corrupt } from '../errors.ts';
import { impostorError, trailingText } from '../io/file-signature.ts';

/** Data files and manifests both end in it. */
export const MAGIC = 'LANC';

/** `tail` is the end of a file of `size` bytes, or all of it. */
export function checkSignature(tail: Uint8Array, file: string, size: number): void {
  if (trailingText(tail).endsWith(MAGIC)) return;
  const impostor = impostorError(tail.length === size ? tail : tail.subarray(-MAGIC.length), file);
  const offset = Math.max(0, size - MAGIC.length);
  throw (
    impostor ??
    corrupt(`${file} does not end like a Lance file, so it is truncated or of another kind`, { file, offset })
  );
}
