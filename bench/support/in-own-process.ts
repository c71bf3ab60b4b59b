// In a shared heap a contender pays for its rivals' garbage, which can triple its time. pylance has its own process anyway.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { race } from './race.ts';

/**
 * Races `{ label: [name, args] }`, each in a process of its own, beside `others` that already run elsewhere.
 * The names are those in contenders.ts.
 */
export async function raceInOwnProcesses(entrants, { others = {} } = {}) {
  const script = new URL('contender-process.mjs', import.meta.url);
  const children = [];
  const contenders = Object.entries(entrants).map(([label, [name, args]]) => {
    const child = fork(script, [name, JSON.stringify(args)]);
    children.push(child);
    const died = once(child, 'exit').then(() => Promise.reject(new Error(`The process of ${label} ended early.`)));
    died.catch(() => {});
    const run = async () => {
      child.send('run');
      const [milliseconds] = await Promise.race([once(child, 'message'), died]);
      return { milliseconds };
    };
    return [label, run];
  });
  try {
    return await race({ ...Object.fromEntries(contenders), ...others });
  } finally {
    for (const child of children) child.kill();
  }
}
