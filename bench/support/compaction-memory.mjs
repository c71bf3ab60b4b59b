// Compacts a dataset in a fresh process and prints the most memory that was still reachable at a step.
const [libraryUrl, path] = process.argv.slice(2);
const { compactFiles, defaultPlanner, openDataset } = await import(libraryUrl);

let peak = 0;
await compactFiles(await openDataset(path), {
  planner: defaultPlanner({ targetRowsPerFragment: 2 ** 30 }),
  onProgress() {
    // Buffers are released one collection after they die.
    for (const _ of [1, 2]) globalThis.gc();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    peak = Math.max(peak, heapUsed + arrayBuffers);
  },
});
console.log(peak);
