import { CompressionType, compressionRegistry } from 'apache-arrow';
import { decompress } from 'lz4js';
import { decompressZstdStream, loadZstd } from './zstd.ts';

/** Lets apache-arrow read compressed IPC. A codec that the program has registered itself stays. */
export async function loadArrowCodecs(): Promise<void> {
  await loadZstd();
  const decoders = [
    [CompressionType.LZ4_FRAME, (bytes: Uint8Array) => decompress(bytes)],
    [CompressionType.ZSTD, decompressZstdStream],
  ] as const;
  for (const [type, decode] of decoders) if (!compressionRegistry.get(type)) compressionRegistry.set(type, { decode });
}
