import { hexText } from '../arrow/text/byte-text.ts';

/** A version 4 UUID. Browsers give `crypto.randomUUID` only to pages on HTTPS or localhost. */
export function randomUuidBytes(): Uint8Array {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  return bytes;
}

export function uuidOf(bytes: Uint8Array): string {
  return hexText(bytes).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

export function randomUuid(): string {
  return uuidOf(randomUuidBytes());
}
