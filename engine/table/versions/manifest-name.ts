import { encodeText } from '../../arrow/text/byte-text.ts';

/** `v1` names a manifest by its version; `v2` counts down, so that the newest sorts first. */
export type ManifestNaming = 'v1' | 'v2';

export interface ManifestName {
  version: number;
  naming: ManifestNaming;
}

export const VERSIONS_FOLDER = '_versions';
export const HINT_PATH = `${VERSIONS_FOLDER}/latest_version_hint.json`;
/** A copy of the newest manifest, which Lance wrote until August 2024. */
export const LATEST_COPY_PATH = '_latest.manifest';
export const NAMINGS: readonly ManifestNaming[] = ['v2', 'v1'];

const U64_MAX = 2n ** 64n - 1n;
const V2_DIGITS = 20;

export const isVersion = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;

export function manifestPath({ version, naming }: ManifestName): string {
  return `${VERSIONS_FOLDER}/${naming === 'v1' ? version : U64_MAX - BigInt(version)}.manifest`;
}

/** Undefined for detached versions, drafts and whatever else lies in the folder. */
export function parseManifestName(name: string): ManifestName | undefined {
  const digits = /^(0|[1-9]\d*)\.manifest$/.exec(name)?.[1];
  if (digits === undefined) return undefined;
  const naming = digits.length === V2_DIGITS ? 'v2' : 'v1';
  const version = Number(naming === 'v2' ? U64_MAX - BigInt(digits) : digits);
  return isVersion(version) ? { version, naming } : undefined;
}

/** The manifests among a folder's entries, oldest first. */
export function manifestsAmong(entries: readonly { name: string }[]): ManifestName[] {
  return entries.flatMap(({ name }) => parseManifestName(name) ?? []).sort((a, b) => a.version - b.version);
}

export function hintBytes(version: number): Uint8Array {
  return encodeText(JSON.stringify({ version }));
}
