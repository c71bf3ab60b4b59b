import protobuf from '../../../proto/runtime.ts';
import { MANIFEST_FOOTER_BYTES } from '../manifest.ts';
import { isVersion } from './manifest-name.ts';

const VERSION_TAG = 3 << 3;

/** The version that a manifest file states, without decoding the rest. Undefined if the file is damaged. */
export function versionIn(file: Uint8Array): number | undefined {
  try {
    const view = new DataView(file.buffer, file.byteOffset, file.length);
    const offset = Number(view.getBigUint64(file.length - MANIFEST_FOOTER_BYTES, true));
    const reader = protobuf.Reader.create(file.subarray(offset + 4, offset + 4 + view.getUint32(offset, true)));
    for (let tag = reader.uint32(); tag !== VERSION_TAG; tag = reader.uint32()) reader.skipType(tag & 7);
    return [reader.uint32()].find(isVersion);
  } catch {
    return undefined;
  }
}
