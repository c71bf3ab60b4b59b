import { CopyButton } from '../ui/copy-button.tsx';
import { Field } from '../ui/inputs.tsx';
import './embed.css';

/** The text can also be selected, for where the clipboard is refused. */
export function CopyField({
  label,
  text,
  hint,
  rows = 2,
}: {
  label: string;
  text: string;
  hint?: string;
  rows?: number;
}) {
  return (
    <div className="copy-field">
      <Field label={label} hint={hint}>
        <textarea className="input mono" readOnly rows={rows} value={text} onFocus={({ target }) => target.select()} />
      </Field>
      <CopyButton label={`Copy the ${label.toLowerCase()}`} text={() => text} />
    </div>
  );
}
