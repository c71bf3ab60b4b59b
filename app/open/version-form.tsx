import { setParams } from '../state/url.ts';
import { Button } from '../ui/button.tsx';
import { Form } from '../ui/form.tsx';
import { TextInput } from '../ui/inputs.tsx';
import './version-form.css';

export function VersionForm() {
  const submit = (form: HTMLFormElement) => {
    setParams({ version: String(new FormData(form).get('version')).trim() }, { push: true });
  };
  return (
    <Form className="version-form" onSubmit={submit}>
      <TextInput name="version" aria-label="Version or tag" placeholder="Version or tag" required />
      <Button type="submit">Open version</Button>
    </Form>
  );
}
