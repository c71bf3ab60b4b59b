import { useState } from 'react';
import { publicUrl, type SourceOf, sourceName } from '../../workers/sources/source.ts';
import type { ViewProps } from '../shell/features.ts';
import { viewParts } from '../shell/part.tsx';
import { useParam, useStore } from '../state/hooks.ts';
import { hrefWith, type ParamChanges } from '../state/url.ts';
import { Dialog } from '../ui/dialog.tsx';
import { Checkbox, Field, Segmented, Select } from '../ui/inputs.tsx';
import { Notice } from '../ui/states.tsx';
import { CopyField } from './copy-field.tsx';
import { elementSnippet, iframeSnippet } from './snippets.ts';

const KINDS = [
  { value: 'iframe', label: 'iframe' },
  { value: 'element', label: 'Element' },
] as const;

const isLoopback = (url: string) => /^(localhost|127(\.\d+){3}|\[::1\])$/.test(URL.parse(url)?.hostname ?? '');

export default function ShareDialog({ dataset, onClose }: ViewProps & { onClose(): void }) {
  const { source } = dataset;
  return (
    <Dialog title="Share" onClose={onClose}>
      {source.kind === 'url' ? (
        <Links source={source} version={dataset.version} />
      ) : (
        <p>
          {sourceName(source)} is only {source.kind === 'files' ? 'on this computer' : 'in this browser'}, so no link
          can lead to it. {source.kind === 'files' ? 'Put' : 'Export it from the Change view, put'} its folder on a web
          host or in a bucket, and open it by its address.
        </p>
      )}
    </Dialog>
  );
}

function Links({ source, version }: { source: SourceOf<'url'>; version: number }) {
  const [kind, setKind] = useState<(typeof KINDS)[number]['value']>('iframe');
  const [only, setOnly] = useState(useParam('only') ?? '');
  const [isPinned, setPinned] = useState(false);
  const hasVersion = useParam('version') !== undefined;
  const isGrid = (useParam('view') ?? 'rows') === 'rows';
  const parts = new Set([...(isGrid ? ['grid'] : []), ...useStore(viewParts)]);
  const url = publicUrl(source.url);
  const shared = { url, held: undefined, workspace: undefined, embed: undefined, origin: undefined };
  const linkWith = (changes: ParamChanges) =>
    hrefWith({ ...shared, ...(isPinned && { version }), ...changes }).replace(/#.*/, '');
  const embedded = linkWith({ only });
  return (
    <div className="stack">
      {(url !== source.url || source.access) && (
        <Notice tone="warning">
          Credentials, an endpoint and a signed query are left out. Whoever opens this will need their own.
        </Notice>
      )}
      {(isLoopback(url) || isLoopback(location.href)) && (
        <Notice>
          {isLoopback(url) ? 'The dataset' : 'This viewer'} is served from this computer, so the link works only here.
        </Notice>
      )}
      <CopyField label="Link" text={linkWith({})} rows={3} />
      {!hasVersion && (
        <Checkbox checked={isPinned} onChange={({ target }) => setPinned(target.checked)}>
          Stay on version {version} when the dataset changes
        </Checkbox>
      )}
      <div className="row share-choices">
        <Field label="Embed">
          <Select value={only} onChange={({ target }) => setOnly(target.value)}>
            <option value="">The whole viewer</option>
            {[...parts].map((part) => (
              <option key={part} value={part}>
                Only the {part}
              </option>
            ))}
          </Select>
        </Field>
        <Segmented label="Kind of snippet" value={kind} options={KINDS} onChange={(value) => setKind(value)} />
      </div>
      <CopyField
        label="Snippet"
        rows={6}
        text={kind === 'iframe' ? iframeSnippet(embedded, sourceName(source)) : elementSnippet(embedded)}
        hint={kind === 'element' ? 'The element takes the height of a single part by itself.' : undefined}
      />
    </div>
  );
}
