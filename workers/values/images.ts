import { imageDimensionsFromData } from 'image-dimensions';

export interface ImageHeader {
  type: string;
  width: number;
  height: number;
}

/** Twice a row's height, for dense screens. */
export const THUMBNAIL_SIZE = 96;
/** A JPEG's dimensions come after its Exif data and colour profile. */
const HEADER_BYTES = 512 * 1024;
/** A few bytes can claim any size, and each pixel takes four once decoded. */
const MAX_PIXELS = 64_000_000;

/** Recognises the raster formats of browsers. SVG is left out on purpose: it is markup. */
export function imageHeader(bytes: Uint8Array): ImageHeader | undefined {
  try {
    const header = imageDimensionsFromData(bytes.subarray(0, HEADER_BYTES));
    return header && header.width > 0 && header.height > 0 ? header : undefined;
  } catch {
    return undefined;
  }
}

// One at a time, so that a screen of photographs is never in memory decoded.
let lastTurn: Promise<unknown> = Promise.resolve();

/** The image within a square of `size` pixels, or undefined if it cannot be decoded. */
export function scaleImage(bytes: Uint8Array, header: ImageHeader, size: number, signal: AbortSignal) {
  const turn = lastTurn.then(() => (signal.aborted ? undefined : scale(bytes, header, size))).catch(() => undefined);
  lastTurn = turn;
  return turn;
}

async function scale(bytes: Uint8Array, { type, width, height }: ImageHeader, size: number): Promise<Blob | undefined> {
  if (width * height > MAX_PIXELS) return undefined;
  const blob = new Blob([bytes as Uint8Array<ArrayBuffer>], { type: `image/${type}` });
  const bitmap = await createImageBitmap(blob);
  try {
    const factor = size / Math.max(bitmap.width, bitmap.height);
    if (factor >= 1 && bytes.length <= 4 * size * size) return blob;
    const side = (length: number) => Math.ceil(length * Math.min(1, factor));
    const canvas = new OffscreenCanvas(side(bitmap.width), side(bitmap.height));
    const context = canvas.getContext('2d') as OffscreenCanvasRenderingContext2D;
    context.imageSmoothingQuality = 'high';
    context.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
    return await canvas.convertToBlob();
  } finally {
    bitmap.close();
  }
}
