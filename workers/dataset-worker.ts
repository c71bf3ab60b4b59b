import { type Endpoint, expose, wrap } from 'comlink';
import * as rows from './endpoints/rows.ts';
import { keepErrorDetails } from './error-transfer.ts';
import { createHost, type EndpointModule } from './host.ts';
import type { PageApi } from './protocol.ts';
import { openSource } from './sources/open-source.ts';

const importers = import.meta.glob<EndpointModule>(['./endpoints/*.ts', '!./endpoints/rows.ts', '!**/*.test.ts']);
// Calls that arrive together must resume together, or the engine could not merge their reads.
const loaded = new Map<string, Promise<EndpointModule>>();
// The first screen must not wait a round trip for its code.
loaded.set('rows', Promise.resolve(rows as unknown as EndpointModule));

function loadEndpoint(name: string): Promise<EndpointModule> {
  const module = loaded.get(name) ?? importers[`./endpoints/${name}.ts`]();
  loaded.set(name, module);
  module.catch(() => loaded.delete(name));
  return module;
}

keepErrorDetails();
// Both directions share one channel, which keeps progress reports ahead of their result.
expose(createHost({ page: wrap<PageApi>(self as Endpoint), openSource, loadEndpoint }));
