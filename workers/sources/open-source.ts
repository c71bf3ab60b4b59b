import { openSnapshot } from '../../engine/table/open-snapshot.ts';
import type { HostParts } from '../host.ts';
import { decodeOnPool } from '../pool/runners.ts';
import { accessOf, placeOf } from './reach-source.ts';

export const openSource: HostParts['openSource'] = async (source, { signal, ask, version, branch }) => {
  let isOpen = false;
  const access = accessOf(source, ask, () => isOpen);
  const snapshot = await openSnapshot(await placeOf(source, { signal, ask }), {
    ...access,
    signal,
    version,
    branch,
    decode: decodeOnPool,
  });
  isOpen = true;
  return { snapshot };
};
