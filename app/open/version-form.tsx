import type { FormEvent } from 'react';
import { setParams } from '../state/url.ts';
import { Button } from '../ui/button.tsx';
import { TextInput } from '../ui/inputs.tsx';
import './version-form.css';

export function VersionForm() {
  const submit = (event: FormEvent<HTMLFormElement>) => {
    event.preventDefault();
    setParams({ version: String(new FormData(event.currentTarget).get('version')).trim() }, { push: true });
  };
  return (
    <form className="version-form" onSubmit={submit}>
      <TextInput name="version" aria-label="Version or tag" placeholder="Version or tag" required />
      <Button type="submit">Open version</Button>
    </form>
  );
}
