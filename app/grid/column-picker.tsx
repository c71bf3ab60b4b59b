import { useState } from 'react';
import type { LanceField } from '../../engine/arrow/field.ts';
import { useParam } from '../state/hooks.ts';
import { setParams } from '../state/url.ts';
import { Button } from '../ui/button.tsx';
import { plural } from '../ui/format.ts';
import { Checkbox, TextInput } from '../ui/inputs.tsx';
import { type Anchor, Popover } from '../ui/popover.tsx';
import { typeLabel } from '../ui/type-label.ts';
import { showFields } from './use-shown-fields.ts';
import './column-picker.css';

const MAX_LISTED = 100;

interface ColumnPickerProps {
  anchor: Anchor;
  onClose(): void;
  fields: LanceField[];
  shown: LanceField[];
}

export default function ColumnPicker({ fields, shown, ...popup }: ColumnPickerProps) {
  const [search, setSearch] = useState('');
  const withSummaries = useParam('summaries') !== '0';
  const matches = fields.filter(({ name }) => name.toLowerCase().includes(search.toLowerCase()));
  const isShown = new Set(shown);
  function setShown(changed: LanceField[], show: boolean) {
    const next = new Set(shown);
    for (const field of changed) show ? next.add(field) : next.delete(field);
    showFields(fields, show ? fields.filter((field) => next.has(field)) : [...next]);
  }
  return (
    <Popover label="Columns" className="column-picker" {...popup}>
      <TextInput
        aria-label="Find a column"
        placeholder="Find a column"
        onChange={(event) => setSearch(event.target.value)}
      />
      <div className="column-picker-list">
        {matches.slice(0, MAX_LISTED).map((field) => (
          <Checkbox
            key={field.name}
            checked={isShown.has(field)}
            onChange={(event) => setShown([field], event.target.checked)}
          >
            <bdi className="truncate">{field.name}</bdi> <span className="grid-type truncate">{typeLabel(field)}</span>
          </Checkbox>
        ))}
        {matches.length === 0 && <p className="muted">No column has that name.</p>}
        {matches.length > MAX_LISTED && (
          <p className="muted">Type a name to find {plural(matches.length - MAX_LISTED, 'more column')}.</p>
        )}
      </div>
      <Checkbox checked={withSummaries} onChange={() => setParams({ summaries: withSummaries ? 0 : undefined })}>
        Summaries in the header
      </Checkbox>
      <div className="row">
        <Button onClick={() => setShown(matches, true)}>{search ? 'Show these' : 'Show all'}</Button>
        <Button onClick={() => setShown(matches, false)}>{search ? 'Hide these' : 'Hide all'}</Button>
      </div>
    </Popover>
  );
}
