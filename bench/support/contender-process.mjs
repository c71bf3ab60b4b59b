// Times one of contenders.ts, once for each message. See in-own-process.ts.
import { register } from 'node:module';

register('./typescript-hooks.mjs', import.meta.url);
const [name, args] = process.argv.slice(2);
const prepared = import('./contenders.ts').then(({ default: contenders }) => contenders[name](JSON.parse(args)));

process.on('message', async () => {
  const work = await prepared;
  const start = performance.now();
  await work();
  process.send(performance.now() - start);
});
process.on('disconnect', () => process.exit());
