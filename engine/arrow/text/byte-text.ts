// Between bytes and text. The decoders keep a leading byte order mark, which is part of a value.

const encoder = new TextEncoder();
const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });
const strictUtf8 = new TextDecoder('utf-8', { ignoreBOM: true, fatal: true });
const HEX_DIGITS = encodeText('0123456789abcdef');

export function encodeText(text: string): Uint8Array<ArrayBuffer> {
  return encoder.encode(text);
}

export function decodeText(bytes: Uint8Array): string {
  return utf8.decode(bytes);
}

/** Undefined unless the bytes are valid UTF-8. */
export function decodeValidText(bytes: Uint8Array): string | undefined {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return undefined;
  }
}

/** Whether a byte of UTF-8 lies within a character, after its first. */
export function continuesCharacter(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

export function hexText(bytes: Uint8Array): string {
  const digits = new Uint8Array(bytes.length * 2);
  for (let at = 0; at < bytes.length; at++) {
    digits[2 * at] = HEX_DIGITS[bytes[at] >> 4];
    digits[2 * at + 1] = HEX_DIGITS[bytes[at] & 15];
  }
  return utf8.decode(digits);
}
