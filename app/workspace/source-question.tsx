import { useState } from 'react';
import { CredentialsDialog } from '../open/credentials-dialog.tsx';
import type { QuestionProps } from '../shell/features.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Form } from '../ui/form.tsx';
import { Field, TextInput } from '../ui/inputs.tsx';
import { Notice } from '../ui/states.tsx';
import { PickButton } from './pick-button.tsx';

/** A copy needs a file of its source, which has moved, wants credentials, or was dropped before a reload. */
export default function SourceQuestion({ question: { copy, source, problem }, answer }: QuestionProps<'copySource'>) {
  const [url, setUrl] = useState(source.url ?? '');
  const [needsCredentials, setNeedsCredentials] = useState(false);
  const place = url.trim() === source.url ? { endpoint: source.endpoint, region: source.region } : {};
  const submit = () => {
    answer({ kind: 'url', url: url.trim(), access: place });
  };
  const pick = (picked: File[]) => {
    const files = picked.map((file): [string, Blob] => [file.webkitRelativePath || file.name, file]);
    // The picked folder may be the table, or a database with the table in it.
    const holder = files.find(([path]) => path.endsWith(`/${source.witness}`))?.[0];
    const table =
      holder?.slice(0, -`/${source.witness}`.length) ?? (picked[0].webkitRelativePath.split('/')[0] || undefined);
    answer({ kind: 'files', name: source.name, files, table });
  };
  if (needsCredentials) {
    return (
      <CredentialsDialog
        url={url}
        onSubmit={({ credentials, endpoint = place.endpoint, region = place.region }) =>
          answer({ kind: 'url', url: url.trim(), access: { credentials, endpoint, region } })
        }
        onClose={() => setNeedsCredentials(false)}
      />
    );
  }
  return (
    <Dialog title={`Where is ${source.name}?`} onClose={() => answer()}>
      <Form className="stack" onSubmit={submit}>
        <p>
          <strong>{copy}</strong> is a copy that reads its unchanged files from {source.name}.{' '}
          {source.url
            ? 'That source is gone, or wants credentials, which are never stored.'
            : 'A browser forgets dropped files when the page reloads, so choose them again.'}{' '}
          Your changes are safe.
        </p>
        {problem && <Notice tone="warning">{problem}</Notice>}
        <Field label="Address of the source">
          <TextInput value={url} inputMode="url" onChange={({ target }) => setUrl(target.value)} />
        </Field>
        <div className="row">
          <Button type="submit" variant={source.url ? 'primary' : 'plain'} disabled={!url.trim()}>
            Use this address
          </Button>
          <Button disabled={!url.trim()} onClick={() => setNeedsCredentials(true)}>
            Use credentials
          </Button>
        </div>
        <div className="row">
          <PickButton icon="folder" variant={source.url ? 'plain' : 'primary'} folder onPick={pick}>
            Choose the folder
          </PickButton>
          <PickButton icon="file" onPick={pick}>
            Choose a zip
          </PickButton>
        </div>
      </Form>
    </Dialog>
  );
}
