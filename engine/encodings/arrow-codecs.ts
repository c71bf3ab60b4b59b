import { CompressionType, compressionRegistry } from 'apache-arrow';
import { decompressLz4Frame } from './lz4-frame.ts';
import { decompressZstdStream, loadZstd } from './zstd.ts';

/** Lets apache-arrow read compressed IPC. A codec that the program has registered itself stays. */
export async function loadArrowCodecs(): Promise<void> {
  await loadZstd();
  const decoders = [
    [CompressionType.LZ4_FRAME, decompressLz4Frame],
    [CompressionType.ZSTD, decompressZstdStream],
  ] as const;
  for (const [type, decode] of decoders) if (!compressionRegistry.get(type)) compressionRegistry.set(type, { decode });
}
