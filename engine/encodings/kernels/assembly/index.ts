// AssemblyScript, compiled by scripts/generate-kernels.mjs. Callers check sizes; a kernel may write up to
// 64 bytes past its output. The plain version of each stands beside its encoding and says what it does.
export { joinByteStreams } from './byte-stream-split';
export { gatherStrings, gatherWords, maxKey, stringOffsets } from './dictionary';
export { measureVectors } from './distance';
export { numberStrings, numberWords } from './distinct';
export { pack, unpack } from './fastlanes';
export { expandFsst } from './fsst';
export { compressFsst } from './fsst-compress';
export { countAtMost, listOffsets, markValidSlots } from './levels';
export { expandRuns } from './rle';
export { collectRuns, surveyWords } from './survey';
