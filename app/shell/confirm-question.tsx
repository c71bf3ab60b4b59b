import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import type { QuestionProps } from './features.ts';

export default function ConfirmQuestion({ question, answer }: QuestionProps<'confirm'>) {
  const actions = (
    <>
      <Button onClick={() => answer(false)}>Cancel</Button>
      <Button variant="primary" onClick={() => answer(true)}>
        {question.action}
      </Button>
    </>
  );
  return (
    <Dialog title={question.title} actions={actions} onClose={() => answer(false)}>
      <p>{question.message}</p>
    </Dialog>
  );
}
