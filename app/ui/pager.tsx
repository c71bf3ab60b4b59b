import { useState } from 'react';
import { IconButton } from './button.tsx';
import { formatCount } from './format.ts';
import { TextInput } from './inputs.tsx';

interface PagerProps {
  /** What is paged, for screen readers. */
  label: string;
  /** From 0. */
  page: number;
  pageCount: number;
  onChange(page: number): void;
}

/** Shows nothing for a single page. */
export function Pager({ label, page, pageCount, onChange }: PagerProps) {
  const [draft, setDraft] = useState<string>();
  if (pageCount <= 1) return null;
  const go = (wanted: number) => Number.isInteger(wanted) && onChange(Math.max(0, Math.min(pageCount - 1, wanted)));
  const commit = () => {
    if (draft) go(Number(draft) - 1);
    setDraft(undefined);
  };
  return (
    <div className="pager">
      <IconButton icon="left" label={`Previous page of ${label}`} onClick={() => go(page - 1)} />
      <TextInput
        aria-label={`Page of ${label}`}
        inputMode="numeric"
        size={String(pageCount).length}
        value={draft ?? page + 1}
        onChange={(event) => setDraft(event.target.value)}
        onBlur={commit}
        onKeyDown={({ key }) => key === 'Enter' && commit()}
      />
      of {formatCount(pageCount)}
      <IconButton icon="right" label={`Next page of ${label}`} onClick={() => go(page + 1)} />
    </div>
  );
}
