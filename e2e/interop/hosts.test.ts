// Real servers on loopback, read from Node and from the built viewer in Chromium.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, cpSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { build } from 'vite';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { openDataset } from '../../engine/index.ts';
import { listTables } from '../../engine/list-tables.ts';
import { findChromium } from '../support/chromium.ts';
import { assertSameTable } from '../support/compare-tables.ts';
import { fixtureFiles, without, withVersion, writeFiles } from '../support/dataset-files.ts';
import { serveFolder } from '../support/file-server.ts';
import { expectedTable, fixturePath } from '../support/fixtures.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { allRows } from '../support/test-host.ts';
import { pythonPath } from './install.mjs';
import { python } from './python.ts';

const scratch = scratchFolder();
const data = join(scratch, 'data');
const cleanUps = [];
let page: Awaited<ReturnType<typeof startViewer>>;

async function startViewer() {
  const outDir = join(scratch, 'app');
  await build({ logLevel: 'error', build: { outDir, copyPublicDir: false } });
  const viewer = await serveFolder(outDir);
  const browser = await chromium.launch({ executablePath: findChromium() });
  cleanUps.push(viewer.close, () => browser.close());
  const opened = await browser.newPage({ baseURL: viewer.url });
  opened.setDefaultTimeout(90_000);
  return opened;
}

/** Starts a server on a free port and resolves to its address once it answers. */
async function startServer(commandFor) {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await new Promise((closed) => probe.close(closed));
  const [command, ...args] = commandFor(port);
  const child = spawn(command, args, { stdio: 'ignore' });
  cleanUps.push(() => child.exitCode === null && child.kill() && once(child, 'exit'));
  await vi.waitFor(() => fetch(`http://127.0.0.1:${port}/`), { timeout: 200_000, interval: 200 });
  return `http://127.0.0.1:${port}`;
}

const expectPages = async (url, options) =>
  assertSameTable(await allRows(await openDataset(url, options)), expectedTable('multi-page-2.2'));
const newestRow = () => page.getByRole('gridcell', { name: 'row 104', exact: true }).waitFor();

beforeAll(async () => {
  cpSync(fixturePath('multi-page-2.2'), join(data, 'pages é+1.lance'), { recursive: true });
  writeFiles(join(data, 'plain.lance'), without(fixtureFiles('manifest-names-v1'), /hint/));
  page = await startViewer();
});
afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
});

const nginx = ['nginx', '/usr/sbin/nginx'].find((command) => spawnSync(command, ['-v']).status === 0);

describe.runIf(nginx)('nginx', () => {
  let url: string;
  beforeAll(async () => {
    chmodSync(scratch, 0o755);
    const cors = 'add_header Access-Control-Allow-Origin *';
    const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
      (name) => `${name}_temp_path ${scratch}/${name};`,
    );
    url = await startServer((port) => {
      const config = `daemon off; master_process off; pid ${scratch}/pid; events {}
        http { access_log off; default_type application/octet-stream; ${temporary.join(' ')}
          server { listen 127.0.0.1:${port};
            location /index/ { alias ${data}/; autoindex on; ${cors} always; }
            location /json/ { alias ${data}/; autoindex on; autoindex_format json; ${cors} always; }
            location /bare/ { alias ${data}/; ${cors}; }
            location /gzip/ { alias ${data}/; gzip on; gzip_types *; ${cors} always; }
            location /whole/ { alias ${data}/; max_ranges 0; ${cors} always; } } }`;
      writeFileSync(join(scratch, 'nginx.conf'), config);
      return [nginx, '-e', join(scratch, 'error.log'), '-c', join(scratch, 'nginx.conf')];
    });
  });

  test.each(['index', 'json', 'bare', 'gzip', 'whole'])('%s', async (place) => {
    await expectPages(`${url}/${place}/pages é+1.lance`);
    const lists = place === 'index' || place === 'json';
    expect((await openDataset(`${url}/${place}/plain.lance`)).notices).toHaveLength(lists ? 0 : 1);
    if (lists)
      expect((await listTables(`${url}/${place}`)).tables.map(({ name }) => name)).toEqual(['pages é+1', 'plain']);
    await page.goto(`/?url=${url}/${place}/plain.lance`);
    await newestRow();
  });
});

describe('S3, as moto serves it', () => {
  let endpoint: string;
  let credentials: { accessKeyId: string; secretAccessKey: string };
  const checkSignatures = (on) => fetch(`${endpoint}/moto-api/reset-auth`, { method: 'POST', body: on ? '0' : 'inf' });

  beforeAll(async () => {
    const table = fixtureFiles('manifest-names-v1');
    const manifests = Array.from({ length: 1010 }, (_, index) => [
      `_versions/${index + 1}.manifest`,
      withVersion(table.get('_versions/3.manifest'), index + 1),
    ]);
    writeFiles(join(data, 'long.lance'), [...table, ...manifests]);
    endpoint = await startServer((port) => [pythonPath, '-m', 'moto.server', '-H', '127.0.0.1', '-p', `${port}`]);
    credentials = await python(
      `
      import boto3, json, pathlib
      options = dict(endpoint_url=args["endpoint"], region_name="us-east-1", aws_access_key_id="a", aws_secret_access_key="b")
      s3, iam = boto3.client("s3", **options), boto3.client("iam", **options)
      for bucket, acl in (("open", "public-read"), ("closed", "private")):
          s3.create_bucket(Bucket=bucket, ACL=acl)
          for file in pathlib.Path(args["data"]).rglob("*"):
              key = file.relative_to(args["data"]).as_posix()
              if file.is_file() and (bucket == "open" or not key.startswith("long")):
                  s3.put_object(Bucket=bucket, Key=f"db/{key}", Body=file.read_bytes(), ACL=acl)
      iam.create_user(UserName="reader")
      policy = {"Version": "2012-10-17", "Statement": [{"Effect": "Allow", "Action": "s3:*", "Resource": "*"}]}
      iam.put_user_policy(UserName="reader", PolicyName="read", PolicyDocument=json.dumps(policy))
      key = iam.create_access_key(UserName="reader")["AccessKey"]
      result = {"accessKeyId": key["AccessKeyId"], "secretAccessKey": key["SecretAccessKey"]}`,
      { endpoint, data },
    );
  });

  test('anonymous, with more versions than one page lists', async () => {
    await expectPages('s3://open/db/pages é+1.lance', { endpoint });
    expect(await openDataset('s3://open/db/long.lance', { endpoint })).toMatchObject({ version: 1010, notices: [] });
    expect((await listTables('s3://open/db', { endpoint })).tables).toHaveLength(3);
    await expect(openDataset('s3://closed/db/plain.lance', { endpoint })).rejects.toThrow(/403.*credentials/);
    await expect(openDataset('s3://absent/t.lance', { endpoint })).rejects.toThrow('NoSuchBucket');
  });

  test('signed, with moto checking each signature', async ({ onTestFinished }) => {
    await checkSignatures(true);
    onTestFinished(() => checkSignatures(false));
    assertSameTable(
      await allRows(await openDataset('s3://closed/db/plain.lance', { endpoint, credentials })),
      expectedTable('manifest-names-v1'),
    );
    const wrong = { ...credentials, secretAccessKey: 'wrong' };
    await expect(openDataset('s3://closed/db/plain.lance', { endpoint, credentials: wrong })).rejects.toThrow(
      'SignatureDoesNotMatch',
    );
  });

  test('from the form in the viewer, with the signatures that botocore makes', async () => {
    const urls = [];
    page.on('request', (request) => request.url().startsWith(endpoint) && urls.push(request.url()));
    await page.goto('/');
    await page.getByLabel('Dataset URL').fill('s3://closed/db');
    await page.getByRole('button', { name: 'Use credentials' }).click();
    await page.getByLabel('Access key ID').fill(credentials.accessKeyId);
    await page.getByLabel('Secret access key').fill(credentials.secretAccessKey);
    await page.getByLabel('Endpoint').fill(endpoint);
    await page.keyboard.press('Enter');
    await page.getByRole('button', { name: 'plain' }).click();
    await newestRow();
    expect(page.url()).not.toContain(credentials.accessKeyId);
    const signatures = await python(
      `
      from botocore.auth import S3SigV4QueryAuth
      from botocore.awsrequest import AWSRequest
      from botocore.credentials import Credentials
      from urllib.parse import parse_qsl
      auth = S3SigV4QueryAuth(Credentials(args["accessKeyId"], args["secretAccessKey"]), "s3", "us-east-1")
      result = []
      for url in args["urls"]:
          place, query = url.split("?")
          params = {name: value for name, value in parse_qsl(query) if name != "X-Amz-Signature"}
          request = AWSRequest("GET", place, params=params)
          request.context["timestamp"] = params["X-Amz-Date"]
          result.append(auth.signature(auth.string_to_sign(request, auth.canonical_request(request)), request))`,
      { ...credentials, urls },
    );
    expect(urls.length).toBeGreaterThan(5);
    expect(urls.map((url) => new URL(url).searchParams.get('X-Amz-Signature'))).toEqual(signatures);
  });
});
