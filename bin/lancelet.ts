#!/usr/bin/env node
import { fileURLToPath } from 'node:url';
import { runCommand } from './command.ts';

// This file is built to dist/lib, beside dist/app.
const viewerFolder = fileURLToPath(new URL(/* @vite-ignore */ '../app/', import.meta.url));

try {
  await runCommand(process.argv.slice(2), { viewerFolder, print: console.log });
} catch (error) {
  console.error(`lancelet: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}
