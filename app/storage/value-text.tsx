/** A value from the dataset on one line. Null and the empty string look like neither each other nor any text. */
export function ValueText({ text }: { text?: string | null }) {
  if (text === undefined) return null;
  if (text === null || text === '') return <em className="muted">{text === null ? 'null' : 'empty'}</em>;
  return (
    <span className="users-text mono" title={text}>
      {text.replaceAll('\n', '↵')}
    </span>
  );
}
