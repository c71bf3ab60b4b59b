import { imageHeader } from '../values/images.ts';

export interface MediaType {
  kind: 'image' | 'audio' | 'video' | 'text' | 'other';
  /** As a file extension. */
  format: string;
}

/** Matched against the first bytes as Latin-1. Nothing that a browser would run as markup is recognised. */
const SIGNATURES: [RegExp, MediaType['kind'], string][] = [
  [/^RIFF....WAVE/s, 'audio', 'wav'],
  [/^fLaC/, 'audio', 'flac'],
  [/^OggS.{24}\x80theora/s, 'video', 'ogv'],
  [/^OggS/, 'audio', 'ogg'],
  [/^(ID3|\xff[\xe2\xe3\xf2\xf3\xfa\xfb])/, 'audio', 'mp3'],
  [/^\xff[\xf1\xf9]/, 'audio', 'aac'],
  [/^....ftypM4[AB]/s, 'audio', 'm4a'],
  [/^....ftypqt/s, 'video', 'mov'],
  [/^....ftyp(?!avi[fs]|hei[cx]|m[is]f1)/s, 'video', 'mp4'],
  [/^.E\xdf\xa3.{1,40}webm/s, 'video', 'webm'],
  [/^.E\xdf\xa3/s, 'video', 'mkv'],
  // The dimensions of a JPEG may lie beyond the first bytes.
  [/^\xff\xd8\xff/, 'image', 'jpeg'],
  [/^%PDF-/, 'other', 'pdf'],
];

function isText(head: Uint8Array): boolean {
  const hasControls = head.some((byte) => byte < 32 && byte !== 9 && byte !== 10 && byte !== 13);
  // Streaming forgives a character that the head cuts in two.
  return !hasControls && !new TextDecoder().decode(head, { stream: true }).includes('\ufffd');
}

export function mediaTypeOf(head: Uint8Array): MediaType {
  const image = imageHeader(head);
  if (image) return { kind: 'image', format: image.type };
  const start = String.fromCharCode(...head.subarray(0, 64));
  const [, kind, format] = SIGNATURES.find(([signature]) => signature.test(start)) ?? [];
  if (kind && format) return { kind, format };
  return isText(head) ? { kind: 'text', format: 'txt' } : { kind: 'other', format: 'bin' };
}
