// `npm run bench [-- name...]` runs the files in suites/, or those named. BENCH_TABLES=flights,nested narrows the tables.
// A suite's default export is an async function that gets a report (support/report.ts).
import { readdirSync } from 'node:fs';
import { register } from 'node:module';
import { cpus } from 'node:os';
import { setup } from '../e2e/interop/install.mjs';

register('./support/typescript-hooks.mjs', import.meta.url);
const { createReport } = await import('./support/report.ts');

const all = readdirSync(new URL('suites', import.meta.url)).flatMap((file) => /^(.+)\.ts$/.exec(file)?.[1] ?? []);
const chosen = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = chosen.filter((name) => !all.includes(name));
if (unknown.length > 0) {
  console.error(`No suite is named ${unknown.join(' or ')}. Choose from: ${all.join(', ')}`);
  process.exit(2);
}

setup();
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
const missed = [];
for (const name of chosen) {
  const report = createReport();
  console.log(`\n## ${name}`);
  try {
    await (await import(`./suites/${name}.ts`)).default(report);
  } catch (error) {
    console.error(error);
    process.exitCode = 1;
  }
  console.log(report.text());
  missed.push(...report.missed.map((line) => `${name}: ${line}`));
}
// A miss is a finding. Only a wrong result or a crash fails the run.
console.log(missed.length > 0 ? `\nMissed targets:\n${missed.join('\n')}` : '\nNo measured target was missed.');
process.exit();
