import { useId, useState } from 'react';
import type { SourceAccess } from '../../workers/sources/source.ts';
import { showDataset } from '../shell/navigation.ts';
import { Button } from '../ui/button.tsx';
import { Form } from '../ui/form.tsx';
import { TextInput } from '../ui/inputs.tsx';
import { CredentialsDialog } from './credentials-dialog.tsx';
import { readAddress } from './read-address.ts';

export function AddressForm() {
  const id = useId();
  const [text, setText] = useState('');
  const [problem, setProblem] = useState<string>();
  const [privateUrl, setPrivateUrl] = useState<string>();
  const withAddress = (use: (url: string) => void) => {
    const address = readAddress(text);
    if ('url' in address) use(address.url);
    else setProblem(address.problem);
  };
  const open = (url: string, access?: SourceAccess) => showDataset({ kind: 'url', url, access });
  return (
    <>
      <Form className="start-address" onSubmit={() => withAddress(open)}>
        <label className="visually-hidden" htmlFor={id}>
          Dataset URL
        </label>
        <TextInput
          id={id}
          value={text}
          inputMode="url"
          autoCapitalize="none"
          placeholder="https://example.com/table.lance"
          aria-invalid={problem !== undefined}
          aria-describedby={`${id}-hint`}
          onChange={({ target }) => {
            setText(target.value);
            setProblem(undefined);
          }}
        />
        <Button type="submit" variant="primary">
          Open
        </Button>
        <p id={`${id}-hint`} className={problem ? 'field-error' : 'field-hint'} role={problem && 'alert'}>
          {problem ?? (
            <>
              Any web host, s3://, gs://, Azure, hf:// or a Hugging Face page.{' '}
              <button type="button" className="start-link" onClick={() => withAddress(setPrivateUrl)}>
                Use credentials
              </button>
            </>
          )}
        </p>
      </Form>
      {privateUrl && (
        <CredentialsDialog
          url={privateUrl}
          onSubmit={(access) => open(privateUrl, access)}
          onClose={() => setPrivateUrl(undefined)}
        />
      )}
    </>
  );
}
