import type { QuestionProps } from '../shell/features.ts';
import { CredentialsDialog } from './credentials-dialog.tsx';

export default function CredentialsQuestion({ question, answer }: QuestionProps<'credentials'>) {
  return (
    <CredentialsDialog
      url={question.url}
      isRenewal
      onSubmit={({ credentials }) => answer(credentials)}
      onClose={() => answer()}
    />
  );
}
