import type { Server } from 'node:http';
import { parseArgs } from 'node:util';
import { LanceError } from '../engine/errors.ts';
import { version } from '../package.json';
import { mount } from './mount.ts';
import { openBrowser } from './open-browser.ts';
import { publish } from './publish.ts';
import { serve } from './serve.ts';
import { writeSite } from './site.ts';

const HELP = `Lancelet shows the rows of a Lance dataset and how they are stored.

Usage
  lancelet <folder or URL>    Serve the viewer and that dataset or database, read-only, to this machine
  lancelet site <dir>         Write the static viewer, for hosting it yourself
  lancelet publish <dataset>  Write the index that a host without listing needs, and print CORS settings

Options
  --port <number>  The port to listen on; 0 for any free one (default: 8457, or any if that is taken)
  --no-open        Print the address without opening a browser
  -h, --help       Show this help
  -v, --version    Show the version

For s3://, keys and endpoint come from AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY, AWS_SESSION_TOKEN,
AWS_REGION and AWS_ENDPOINT_URL. For hf://, the token comes from HF_TOKEN.`;

const OPTIONS = {
  port: { type: 'string' },
  'no-open': { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

export interface Surroundings {
  viewerFolder: string;
  print(text: string): void;
}

function misuse(problem: string): LanceError {
  return new LanceError('invalid-input', `${problem} See "lancelet --help".`);
}

function parse(args: string[]) {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw misuse(`${(error as Error).message.split('. ')[0]}.`);
  }
}

function parsePort(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65_535) throw misuse(`"${text}" is not a port.`);
  return Number(text);
}

/** Resolves to the server, if the command starts one. */
export async function runCommand(args: string[], { viewerFolder, print }: Surroundings): Promise<Server | undefined> {
  const { values, positionals } = parse(args);
  const [first, second] = positionals;
  const isSubcommand = first === 'site' || first === 'publish';
  if (values.version || values.help || first === undefined) {
    print(values.version ? version : HELP);
    return undefined;
  }
  if (positionals.length !== (isSubcommand ? 2 : 1))
    throw misuse(`Name one folder${isSubcommand ? ` after "${first}"` : ' or URL'}.`);
  if (isSubcommand) {
    print(first === 'site' ? await writeSite(viewerFolder, second) : await publish(second));
    return undefined;
  }
  const port = values.port === undefined ? undefined : parsePort(values.port);
  const mounted = await mount(first, process.env);
  const { server, address } = await serve(mounted, viewerFolder, port);
  print(`Lancelet is showing ${mounted.store.location} at\n\n  ${address}\n\nPress Ctrl+C to stop.`);
  if (!values['no-open']) openBrowser(address);
  return server;
}
