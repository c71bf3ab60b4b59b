import { LanceError } from '../../engine/errors.ts';
import type { Store } from '../../engine/io/store.ts';
import type { Credentials, StoreAccess } from '../../engine/io/store-access.ts';
import { isGuestWorker } from '../guest.ts';
import type { Ask } from '../questions.ts';
import { type DatasetSource, publicUrl, type SourceAccess } from './source.ts';

declare module '../questions.ts' {
  interface Questions {
    credentials: { question: { url: string }; answer: Credentials };
  }
}

export interface SourceContext {
  signal: AbortSignal;
  ask: Ask;
}

/** The default export of `kinds/<kind>.ts`. */
type KindOpener = (source: DatasetSource, context: SourceContext) => Store | Promise<Store>;

const openers = import.meta.glob<KindOpener>(['./kinds/*.ts', '!**/*.test.ts'], { import: 'default' });

/** What the engine's functions take as their source. */
export async function placeOf(source: DatasetSource, context: SourceContext): Promise<string | Store> {
  if (source.kind === 'url') return source.url;
  const load = openers[`./kinds/${source.kind}.ts`];
  if (load) return (await load())(source, context);
  throw new LanceError('unsupported', `This viewer cannot open a ${source.kind} dataset. Open it by its address.`);
}

/** Puts the engine's questions to the person at the page. Credentials are asked for again only once `isOpen`. */
export function accessOf(source: DatasetSource, ask: Ask, isOpen = () => false): StoreAccess {
  const { credentials, ...where }: SourceAccess = (source.kind === 'url' && source.access) || {};
  const url = source.kind === 'url' ? publicUrl(source.url) : '';
  return {
    ...where,
    fetch: isGuestWorker() ? (address, init) => fetch(address, { ...init, credentials: 'omit' }) : undefined,
    credentials:
      credentials &&
      (async ({ refresh }) => (refresh && isOpen() && (await ask('credentials', { url }))) || credentials),
    async confirmOrigin({ origin }) {
      const message = `This dataset keeps some of its files at ${origin}. That site will see the requests, but none of your credentials.`;
      return (
        (await ask('confirm', { title: 'Fetch files from another site?', message, action: 'Fetch them' })) === true
      );
    },
    async confirmDownload({ file, bytes }) {
      const size = bytes === undefined ? 'of unknown size' : `${Math.round(bytes / 1e6).toLocaleString('en')} MB`;
      const message = `This host cannot send parts of a file, so showing these rows means downloading all of ${file} (${size}).`;
      return (await ask('confirm', { title: 'Download the whole file?', message, action: 'Download' })) === true;
    },
  };
}
