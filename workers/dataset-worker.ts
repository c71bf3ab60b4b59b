import { type Endpoint, expose, wrap } from 'comlink';
import { keepErrorDetails } from './error-transfer.ts';
import { createHost, type EndpointModule } from './host.ts';
import { openSource } from './pending-engine.ts';
import type { PageApi } from './protocol.ts';

const importers = import.meta.glob<EndpointModule>(['./endpoints/*.ts', '!**/*.test.ts']);
// Calls that arrive together must resume together, or the engine could not merge their reads.
const loaded = new Map<string, Promise<EndpointModule>>();

function loadEndpoint(name: string): Promise<EndpointModule> {
  const module = loaded.get(name) ?? importers[`./endpoints/${name}.ts`]();
  loaded.set(name, module);
  module.catch(() => loaded.delete(name));
  return module;
}

keepErrorDetails();
// Both directions share one channel, which keeps progress reports ahead of their result.
expose(createHost({ page: wrap<PageApi>(self as Endpoint), openSource, loadEndpoint }));
