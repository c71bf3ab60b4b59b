import { startWorker } from '../../workers/client.ts';
import type { QuestionKind } from '../../workers/questions.ts';
import { createStore } from './store.ts';
import { isGuest } from './url.ts';

export interface PendingQuestion {
  id: number;
  kind: QuestionKind;
  question: unknown;
  answer(value?: unknown): void;
}

/** Questions from the worker, oldest first. */
export const pendingQuestions = createStore<PendingQuestion[]>([]);
let lastQuestionId = 0;

export const worker = startWorker(
  (kind, question, closed) =>
    new Promise((resolve) => {
      const id = ++lastQuestionId;
      const answer = (value?: unknown) => {
        pendingQuestions.set(pendingQuestions.get().filter((pending) => pending.id !== id));
        resolve(value);
      };
      closed?.addEventListener('abort', () => answer());
      pendingQuestions.set([...pendingQuestions.get(), { id, kind, question, answer }]);
    }),
  isGuest,
);

/** The functions of `workers/endpoints/<name>.ts`, with no dataset. They keep running when the dataset changes. */
export const endpoint = worker.endpoint;
