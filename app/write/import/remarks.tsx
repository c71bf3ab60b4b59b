import type { ImportOptions, ImportQuestion } from '../../../engine/tasks/import/options.ts';
import { Button } from '../../ui/button.tsx';
import { plural } from '../../ui/format.ts';
import { Notice } from '../../ui/states.tsx';

interface RemarksProps {
  questions: ImportQuestion[];
  notes?: ImportQuestion[];
  onAnswer(options: ImportOptions): void;
}

const NOTES_IN_SIGHT = 2;

/** What an import must be told before it can run, and what it has assumed. */
export function Remarks({ questions, notes = [], onAnswer }: RemarksProps) {
  const show = (tone: 'warning' | 'info') => (remark: ImportQuestion) => (
    <Notice key={remark.message} tone={tone}>
      <div className="import-remark">
        <span>{remark.message}</span>
        <div className="row">
          {remark.answers.map(({ label, options }) => (
            <Button key={label} onClick={() => onAnswer(options)}>
              {label}
            </Button>
          ))}
        </div>
      </div>
    </Notice>
  );
  const more = notes.slice(NOTES_IN_SIGHT);
  return (
    <>
      {/* One answer often settles the questions after it. */}
      {questions.slice(0, 1).map(show('warning'))}
      {notes.slice(0, NOTES_IN_SIGHT).map(show('info'))}
      {more.length > 0 && (
        <details>
          <summary>{plural(more.length, 'more note')}</summary>
          <div className="stack">{more.map(show('info'))}</div>
        </details>
      )}
    </>
  );
}
