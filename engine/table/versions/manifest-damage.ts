import { LanceError } from '../../errors.ts';
import { impostorError, trailingText } from '../../io/file-signature.ts';

/** Names the accidents that happen to manifests. Any other damage is for the parser to find. */
export function checkManifestBytes(bytes: Uint8Array, file: string, version: number): void {
  const impostor = impostorError(bytes, file);
  if (impostor) throw impostor;
  if (bytes.length === 0) {
    const cause = `The manifest of version ${version} is empty: a write or a copy was interrupted.`;
    const cure = version > 1 ? `Open version ${version - 1}, or copy the file again.` : 'Copy the file again.';
    throw new LanceError('corrupt', `${cause} ${cure}`, { file, offset: 0 });
  }
  const newline = /LANC([\r\n]+)$/.exec(trailingText(bytes))?.[1];
  if (newline) {
    const cause = `The manifest of version ${version} has a newline appended, as editors and Git hooks do to text files.`;
    const cure = `Remove its last ${newline.length === 1 ? 'byte' : `${newline.length} bytes`}, and mark *.manifest as binary.`;
    throw new LanceError('corrupt', `${cause} ${cure}`, { file, offset: bytes.length - newline.length });
  }
}
