// Imports a file in a fresh process, and prints the rows, the seconds and the most memory that the process held.
const [libraryUrl, file, target] = process.argv.slice(2);
const { importFile } = await import(libraryUrl);

const startedAt = performance.now();
const rows = await (await importFile(target, file)).countRows();
const seconds = (performance.now() - startedAt) / 1000;
console.log(JSON.stringify({ rows, seconds, peakBytes: process.resourceUsage().maxRSS * 1024 }));
