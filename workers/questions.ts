/** What the worker may ask the person at the page. A feature adds its own kinds with `declare module`. */
export interface Questions {
  confirm: { question: { title: string; message: string; action: string }; answer: boolean };
}

export type QuestionKind = keyof Questions;

/** Resolves to undefined when the question is dismissed. */
export type Ask = <Kind extends QuestionKind>(
  kind: Kind,
  question: Questions[Kind]['question'],
) => Promise<Questions[Kind]['answer'] | undefined>;
