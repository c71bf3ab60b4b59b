// Compiles each proto/*.proto to its own ES module in proto/generated, so that rare messages load on demand.
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { pbjs } from 'protobufjs-cli';

const FLAGS =
  '-t static-module -w esm --dts --force-number --null-semantics --no-create --no-verify --no-convert --no-delimited --no-typeurl --no-service';

const sources = readdirSync('proto').filter((name) => name.endsWith('.proto'));
const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const bigintFields = sources
  .flatMap((name) => [...readFileSync(`proto/${name}`, 'utf8').matchAll(/\bint64 (\w+) =/g)])
  .map(([, field]) => field.replace(/_(\w)/g, (_, letter) => letter.toUpperCase()));

/** When the file or anything that it imports last changed. */
function lastChange(source) {
  const imports = [...readFileSync(`proto/${source}`, 'utf8').matchAll(/^import "(.+)"/gm)];
  return Math.max(
    modified(`proto/${source}`),
    modified('scripts/generate-proto.mjs'),
    ...imports.map(([, name]) => lastChange(name)),
  );
}

function rewrite(path, edit) {
  writeFileSync(path, edit(readFileSync(path, 'utf8')));
}

mkdirSync('proto/generated', { recursive: true });
for (const source of sources) {
  const output = `proto/generated/${source.replace('.proto', '')}`;
  if (modified(`${output}.d.ts`) > lastChange(source)) continue;
  await promisify(pbjs.main)([...FLAGS.split(' '), '-o', `${output}.js`, `proto/${source}`]);
  rewrite(`${output}.js`, (code) =>
    code
      .replace('"protobufjs/minimal.js"', '"../runtime.ts"')
      .replace(/const \$root = .*/, 'const $root = {};')
      .replace(/\$util\.Long \? \$util\.Long\.fromBits\(0,0,(true|false)\) : 0/g, (_, unsigned) =>
        unsigned === 'true' ? '0' : '0n',
      ),
  );
  rewrite(`${output}.d.ts`, (types) =>
    types
      .replace('import Long = require("long");', '')
      .replace(new RegExp(`\\b((?:${bigintFields.join('|')})\\??: \\(?)number`, 'g'), '$1bigint'),
  );
}
