// Compiles the AssemblyScript kernels into a module that carries them as text, so that loading them costs no request.
import { mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';

const FOLDER = 'engine/encodings/kernels';
const OUTPUT = `${FOLDER}/generated/binary`;
// The memory has its 64 MiB from the start, and only what is touched becomes resident. Growing it would detach a
// buffer, after which V8 slows every typed array of the thread.
const FLAGS = '-O3 --enable simd --runtime stub --noAssert --initialMemory 1024 --outFile kernels.wasm';

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const inputs = [
  'scripts/generate-kernels.mjs',
  ...readdirSync(`${FOLDER}/assembly`).map((name) => `${FOLDER}/assembly/${name}`),
];

if (inputs.some((input) => modified(input) >= modified(`${OUTPUT}.js`))) {
  const { main } = await import('assemblyscript/asc');
  let binary;
  const writeFile = (_name, bytes) => {
    binary = bytes;
  };
  const { error, stderr } = await main([`${FOLDER}/assembly/index.ts`, ...FLAGS.split(' ')], { writeFile });
  if (error) throw new Error(stderr.toString());
  mkdirSync(`${FOLDER}/generated`, { recursive: true });
  writeFileSync(`${OUTPUT}.d.ts`, 'export const KERNELS_BASE64: string;\n');
  writeFileSync(`${OUTPUT}.js`, `export const KERNELS_BASE64 = '${Buffer.from(binary).toString('base64')}';\n`);
}
