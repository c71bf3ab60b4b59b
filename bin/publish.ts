import { LanceError } from '../engine/errors.ts';
import { openStore } from '../engine/io/open-store.ts';
import { isWritable } from '../engine/io/store.ts';
import { buildPublishedFiles } from '../engine/table/versions/publish.ts';

const HOST_SETTINGS = `If the viewer is on another origin, the host must allow CORS:

nginx
  add_header Access-Control-Allow-Origin * always;
  add_header Access-Control-Expose-Headers Content-Range always;

Netlify, Cloudflare Pages (in _headers)
  /*
    Access-Control-Allow-Origin: *
    Access-Control-Expose-Headers: Content-Range

S3, R2 (the bucket's CORS policy)
  [{"AllowedOrigins": ["*"], "AllowedMethods": ["GET", "HEAD"], "AllowedHeaders": ["*"], "ExposeHeaders": ["Content-Range"]}]

Google Cloud Storage (gcloud storage buckets update gs://BUCKET --cors-file=cors.json)
  [{"origin": ["*"], "method": ["GET", "HEAD"], "responseHeader": ["Range", "Content-Range"]}]

Azure
  az storage cors add --services b --methods GET HEAD --origins '*' --allowed-headers '*' --exposed-headers Content-Range

GitHub Pages
  CORS is on. Put an empty .nojekyll file in the site's root, or _versions is left out.`;

/** Writes the version hint and index, and resolves to what to tell the user. */
export async function publish(source: string): Promise<string> {
  const store = await openStore(source);
  if (!isWritable(store))
    throw new LanceError('invalid-input', `${store.location} is read-only. Publish a local copy, then upload it.`);
  const files = await buildPublishedFiles(store);
  for (const [path, bytes] of files) await store.put(path, bytes);
  const written = [...files.keys()].map((path) => `  ${path}`).join('\n');
  return `Wrote in ${store.location}:\n${written}\nUpload them with the dataset, and run this again after a new version or tag.\n\n${HOST_SETTINGS}`;
}
