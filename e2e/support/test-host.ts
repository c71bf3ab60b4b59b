import { Table } from 'apache-arrow';
import { onTestFinished } from 'vitest';
import { serveFolder } from './file-server.ts';

/** `serveFolder` for the length of one Vitest test. `requests` holds every request, intercepted ones too. */
export async function testHost(folder, intercept = undefined) {
  const requests = [];
  const server = await serveFolder(folder, {
    intercept(request, response) {
      requests.push({ method: request.method, url: request.url, headers: { ...request.headers } });
      return intercept?.(request, response);
    },
  });
  onTestFinished(() => server.close());
  return { ...server, requests };
}

export async function allRows(dataset) {
  const batches = [];
  for await (const batch of dataset.scan()) batches.push(batch);
  return new Table(dataset.schema, batches);
}
