// Scans a dataset in a fresh process and prints the most memory that was still reachable between batches.
const [libraryUrl, path] = process.argv.slice(2);
const { openDataset } = await import(libraryUrl);

function reachable() {
  // Buffers are released one collection after they die.
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

let peak = 0;
for await (const _ of (await openDataset(path)).scan()) peak = Math.max(peak, reachable());
console.log(peak);
