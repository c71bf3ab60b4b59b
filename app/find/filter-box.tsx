import { type KeyboardEvent, useEffect, useId, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import type { Mistake } from '../../engine/query/sql/mistake.ts';
import type { OpenDataset } from '../../workers/client.ts';
import type * as Find from '../../workers/endpoints/find.ts';
import type { ViewProps } from '../shell/features.ts';
import { useParam } from '../state/hooks.ts';
import { IconButton } from '../ui/button.tsx';
import { Icon } from '../ui/icon.tsx';
import { TextInput } from '../ui/inputs.tsx';
import { typeLabel } from '../ui/type-label.ts';
import { completionsAt, type Word } from './completions.ts';
import { changeQuery } from './find-params.ts';

/** Of the text on either side of a mistake. */
const CONTEXT_LENGTH = 24;
/** An input drops line breaks, which a value in a filter may have. */
const showBreaks = (text: string) => text.replaceAll('\n', '␊').replaceAll('\r', '␍');
const restoreBreaks = (text: string) => text.replaceAll('␊', '\n').replaceAll('␍', '\r');

async function vocabularyOf(dataset: OpenDataset): Promise<Word[]> {
  const { columns, functions, keywords } = await dataset.endpoint<typeof Find>('find').vocabulary();
  return [
    ...columns.map(
      ({ sql, path, field }): Word => ({ kind: 'column', text: sql, name: path.join('.'), hint: typeLabel(field) }),
    ),
    ...functions.map(({ name, usage }): Word => ({ kind: 'function', text: `${name}(`, name, hint: usage })),
    ...keywords.map((name): Word => ({ kind: 'keyword', text: `${name} `, name, hint: '' })),
  ];
}

export function FilterBox({ dataset }: ViewProps) {
  const applied = useParam('filter') ?? '';
  const input = useRef<HTMLInputElement>(null);
  const id = useId();
  const [draft, setDraft] = useState<{ of: string; text: string }>();
  const [vocabulary, setVocabulary] = useState<Word[]>();
  /** Set while completions may show. */
  const [caret, setCaret] = useState<number>();
  const [chosen, setChosen] = useState(-1);
  const [checked, setChecked] = useState<{ text: string; mistake?: Mistake }>();
  const text = draft?.of === applied ? draft.text : showBreaks(applied);
  const mistake = checked?.text === text ? checked.mistake : undefined;
  const { start, end, words } = completionsAt(text, caret ?? 0, caret === undefined ? [] : (vocabulary ?? []));

  // A filter from the address may be wrong too. Any other failure shows where the rows would be.
  useEffect(() => {
    const controller = new AbortController();
    if (applied.trim()) {
      const checking = dataset.endpoint<typeof Find>('find', { signal: controller.signal }).check(applied);
      checking.then((found) => setChecked({ text: showBreaks(applied), mistake: found })).catch(() => {});
    }
    return () => controller.abort();
  }, [dataset, applied]);

  function edit(next: string, at: number | undefined) {
    setDraft({ of: applied, text: next });
    setCaret(at);
    setChosen(-1);
  }

  function complete(word: Word) {
    const at = start + word.text.length;
    flushSync(() => edit(text.slice(0, start) + word.text + text.slice(end), word.kind === 'column' ? undefined : at));
    input.current?.setSelectionRange(at, at);
  }

  async function apply(typed: string) {
    setCaret(undefined);
    const filter = /[\r\n]/.test(applied) ? restoreBreaks(typed) : typed;
    const checking = filter.trim() ? dataset.endpoint<typeof Find>('find').check(filter) : undefined;
    const found = await checking?.catch(() => undefined);
    setChecked({ text: typed, mistake: found });
    const isUnchanged = input.current?.value === typed;
    if (found) return isUnchanged && input.current?.setSelectionRange(found.start, found.end);
    if (isUnchanged || !filter) setDraft(undefined);
    changeQuery({ filter: filter.trim() });
  }

  function onKeyDown(event: KeyboardEvent) {
    const { key } = event;
    const step = { ArrowDown: 1, ArrowUp: -1 }[key];
    if (event.nativeEvent.isComposing) return;
    if (step && words.length > 0) setChosen((Math.max(chosen, step < 0 ? 0 : -1) + step + words.length) % words.length);
    else if (step) setCaret(input.current?.selectionStart ?? 0);
    else if ((key === 'Enter' || key === 'Tab') && words[chosen]) complete(words[chosen]);
    else if (key === 'Tab' && !event.shiftKey && words.length > 0 && start < end) complete(words[0]);
    else if (key === 'Enter') void apply(text);
    else if (key === 'Escape') words.length > 0 ? setCaret(undefined) : setDraft(undefined);
    else return void (/^(Arrow|Home|End)/.test(key) && setCaret(undefined));
    event.preventDefault();
  }

  return (
    <div className="find-box find-filter" data-applied={(applied !== '' && text === showBreaks(applied)) || undefined}>
      <Icon name="filter" />
      <TextInput
        ref={input}
        role="combobox"
        aria-label="Filter"
        aria-autocomplete="list"
        aria-expanded={words.length > 0}
        aria-controls={words.length > 0 ? id : undefined}
        aria-activedescendant={words[chosen] && `${id}-${chosen}`}
        aria-invalid={mistake !== undefined}
        aria-describedby={mistake && `${id}-mistake`}
        placeholder="Filter with SQL"
        autoCapitalize="off"
        enterKeyHint="go"
        value={text}
        onFocus={() => vocabulary ?? vocabularyOf(dataset).then(setVocabulary, () => {})}
        onBlur={() => setCaret(undefined)}
        onClick={() => setCaret(text === '' ? 0 : undefined)}
        onChange={({ target }) => edit(target.value, target.selectionStart ?? 0)}
        onKeyDown={onKeyDown}
      />
      {text && <IconButton icon="close" label="Clear the filter" onClick={() => apply('')} />}
      {words.length > 0 && (
        <div className="find-popup" id={id} role="listbox" aria-label="Completions">
          {words.map((word, at) => (
            <div
              key={word.text}
              id={`${id}-${at}`}
              role="option"
              tabIndex={-1}
              aria-selected={at === chosen}
              onMouseDown={(event) => {
                event.preventDefault();
                complete(word);
              }}
            >
              <bdi className="mono truncate">{word.name}</bdi> <span className="muted truncate">{word.hint}</span>
            </div>
          ))}
        </div>
      )}
      {mistake && words.length === 0 && <MistakeNote id={`${id}-mistake`} text={text} mistake={mistake} />}
    </div>
  );
}

function MistakeNote({ id, text, mistake: { start, end, message } }: { id: string; text: string; mistake: Mistake }) {
  return (
    <div className="find-popup find-mistake" id={id} role="alert">
      <code aria-hidden="true">
        {start > CONTEXT_LENGTH && '…'}
        {text.slice(Math.max(0, start - CONTEXT_LENGTH), start)}
        <mark>{text.slice(start, Math.min(end, start + 4 * CONTEXT_LENGTH)) || '\u00a0'}</mark>
        {text.slice(end, end + CONTEXT_LENGTH)}
        {text.length > end + CONTEXT_LENGTH && '…'}
      </code>
      <p>{message}</p>
    </div>
  );
}
