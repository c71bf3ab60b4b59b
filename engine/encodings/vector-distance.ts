import { viewAs } from '../arrow/bytes.ts';
import { kernelsFor } from './kernels/index.ts';

/** Vectors go to the kernel in slabs that stay in the processor's cache. */
const SLAB_ITEMS = 64 * 1024;

function measurePlain(vectors: Float32Array | Float64Array, query: Float64Array, sums: Float64Array): void {
  for (let at = 0, to = 0; to < sums.length; to += 3) {
    let distance = 0;
    let dot = 0;
    let length = 0;
    for (let i = 0; i < query.length; i++, at++) {
      distance += (vectors[at] - query[i]) ** 2;
      dot += vectors[at] * query[i];
      length += vectors[at] * vectors[at];
    }
    sums[to] = distance;
    sums[to + 1] = dot;
    sums[to + 2] = length;
  }
}

/** Three sums for each vector: its squared distance from `query`, its dot product with it, and its squared length. */
export function measureVectors(vectors: Float32Array | Float64Array, query: Float64Array): Float64Array {
  const size = query.length;
  const count = Math.floor(vectors.length / size);
  const sums = new Float64Array(count * 3);
  const slabRows = Math.ceil(SLAB_ITEMS / size);
  for (let row = 0; row < count; row += slabRows) {
    const rows = Math.min(slabRows, count - row);
    const slab = vectors.subarray(row * size, (row + rows) * size);
    const target = sums.subarray(row * 3, (row + rows) * 3);
    const kernels = slab instanceof Float32Array && kernelsFor(slab.byteLength + query.byteLength + target.byteLength);
    if (kernels) {
      const output = kernels.reserve(target.byteLength);
      kernels.run.measureVectors(kernels.put(slab), kernels.put(query), size, rows, output);
      target.set(viewAs(Float64Array, kernels.view(output, target.byteLength)));
    } else {
      measurePlain(slab, query, target);
    }
  }
  return sums;
}
