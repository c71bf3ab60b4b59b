import { useState } from 'react';
import type { LanceField } from '../../engine/arrow/field.ts';
import type { ViewProps } from '../shell/features.ts';
import { useParam, useStore } from '../state/hooks.ts';
import { IconButton } from '../ui/button.tsx';
import { Deferred } from '../ui/deferred.tsx';
import { Icon } from '../ui/icon.tsx';
import { TextInput } from '../ui/inputs.tsx';
import { FilterBox } from './filter-box.tsx';
import { changeQuery } from './find-params.ts';
import { vectorDialogFor } from './vector-columns.ts';
import './find.css';

const loadVectorDialog = () => import('./vector-dialog.tsx');

function holdsText({ type, children }: LanceField): boolean {
  return type.kind === 'dictionary' ? holdsText(type.values) : type.kind === 'string' || children.some(holdsText);
}

export default function FindBar({ dataset }: ViewProps) {
  const field = useStore(vectorDialogFor);
  return (
    <search className="find-bar" aria-label="Find rows">
      <FilterBox key={dataset.id} dataset={dataset} />
      {dataset.fields.some(holdsText) && <SearchBox />}
      {field && dataset.fields.includes(field) && <Deferred load={loadVectorDialog} props={{ dataset, field }} />}
    </search>
  );
}

function SearchBox() {
  const applied = useParam('search') ?? '';
  const [draft, setDraft] = useState<{ of: string; text: string }>();
  const text = draft?.of === applied ? draft.text : applied;
  function apply(search: string) {
    setDraft(undefined);
    changeQuery({ search });
  }
  return (
    <div className="find-box find-search" data-applied={(applied !== '' && text === applied) || undefined}>
      <Icon name="search" />
      <TextInput
        aria-label="Search text"
        placeholder="Search text"
        enterKeyHint="search"
        value={text}
        onChange={({ target }) => setDraft({ of: applied, text: target.value })}
        onKeyDown={({ key, nativeEvent }) => {
          if (key === 'Enter' && !nativeEvent.isComposing) apply(text);
          if (key === 'Escape') setDraft(undefined);
        }}
      />
      {text && <IconButton icon="close" label="Clear the search" onClick={() => apply('')} />}
    </div>
  );
}
