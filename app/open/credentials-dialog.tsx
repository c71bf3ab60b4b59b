import { useRef } from 'react';
import { publicUrl, type SourceAccess } from '../../workers/sources/source.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Form } from '../ui/form.tsx';
import { Field, TextInput } from '../ui/inputs.tsx';

interface FieldSpec {
  name: string;
  label: string;
  hint?: string;
  /** It says where the dataset is, and is no secret. */
  isPlace?: boolean;
}

const S3_FIELDS: FieldSpec[] = [
  { name: 'accessKeyId', label: 'Access key ID', hint: 'Leave the keys empty for a public bucket.' },
  { name: 'secretAccessKey', label: 'Secret access key' },
  { name: 'sessionToken', label: 'Session token', hint: 'Only for temporary keys.' },
  { name: 'region', label: 'Region', hint: 'Such as eu-west-1.', isPlace: true },
  { name: 'endpoint', label: 'Endpoint', hint: 'Only for R2, MinIO and other S3-compatible services.', isPlace: true },
];
const SAS: FieldSpec = { name: 'query', label: 'SAS token', hint: 'With read permission, and list if you can.' };

function fieldsFor(url: string): FieldSpec[] {
  const token = (hint: string) => ({ name: 'token', label: 'Access token', hint });
  if (/^(s3a?:|https:\/\/[^/]*\.amazonaws\.com\/)/i.test(url)) return S3_FIELDS;
  if (/^az:/i.test(url)) {
    return [SAS, { name: 'endpoint', label: 'Endpoint', hint: 'https://ACCOUNT.blob.core.windows.net', isPlace: true }];
  }
  if (/^(abfss?:|https:\/\/[^/]*\.core\.windows\.net\/)/i.test(url)) return [SAS];
  if (/^(gs:|gcs:|https:\/\/storage\.googleapis\.com\/)/i.test(url))
    return [token('From gcloud auth print-access-token.')];
  if (/^(hf:|https:\/\/(huggingface|hf)\.co\/)/i.test(url))
    return [token('A read token from your Hugging Face settings.')];
  return [
    token('Sent as a bearer token.'),
    { name: 'query', label: 'Signed query', hint: 'Added to the address of every file.' },
  ];
}

interface CredentialsDialogProps {
  url: string;
  /** What was given before. Only the endpoint and region are shown again. */
  access?: SourceAccess;
  /** The dataset is open, and its credentials have stopped working. */
  isRenewal?: boolean;
  onSubmit(access: SourceAccess): void;
  onClose(): void;
}

export function CredentialsDialog({ url, access, isRenewal, onSubmit, onClose }: CredentialsDialogProps) {
  const formRef = useRef<HTMLFormElement>(null);
  const fields = fieldsFor(url).filter(({ isPlace }) => !(isPlace && isRenewal));
  const submit = (form: HTMLFormElement) => {
    const entries = [...new FormData(form)].map(([name, value]) => [name, String(value).trim()]);
    const { endpoint, region, ...credentials } = Object.fromEntries(entries.filter(([, value]) => value !== ''));
    onSubmit({ endpoint, region, credentials: Object.keys(credentials).length > 0 ? credentials : undefined });
  };
  const actions = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button variant="primary" onClick={() => formRef.current && submit(formRef.current)}>
        {isRenewal ? 'Continue' : 'Connect'}
      </Button>
    </>
  );
  return (
    <Dialog title={isRenewal ? 'The credentials have expired' : 'Credentials'} actions={actions} onClose={onClose}>
      {/* With any other method, a submit that got past the handler would put the values in an address. */}
      <Form ref={formRef} className="stack" method="dialog" onSubmit={submit}>
        <p className="muted">
          For <code>{publicUrl(url)}</code>. They go to its host alone, and are forgotten when this tab closes or
          reloads.
        </p>
        {fields.map(({ name, label, hint, isPlace }) => (
          <Field key={name} label={label} hint={hint}>
            <TextInput
              name={name}
              type={isPlace || name === 'accessKeyId' ? 'text' : 'password'}
              defaultValue={isPlace ? access?.[name as 'endpoint' | 'region'] : undefined}
            />
          </Field>
        ))}
      </Form>
    </Dialog>
  );
}
