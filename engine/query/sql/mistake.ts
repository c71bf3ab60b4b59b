import { LanceError } from '../../errors.ts';

/** A stretch of an expression's text, in UTF-16 units. */
export interface Span {
  start: number;
  end: number;
}

export interface Mistake extends Span {
  message: string;
}

class MistakeError extends LanceError {
  constructor(readonly mistake: Mistake) {
    super('invalid-input', mistake.message, { offset: mistake.start });
  }
}

export function mistakeAt({ start, end }: Span, message: string): LanceError {
  return new MistakeError({ message, start, end });
}

function mistakeOf(error: unknown): Mistake | undefined {
  return error instanceof MistakeError ? error.mistake : undefined;
}

/** Adds the place to the errors of code that knows what is wrong but not where. */
export function pointingAt<T>(span: Span, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof LanceError && !mistakeOf(error) ? mistakeAt(span, error.message) : error;
  }
}

/** The mistake that compiling runs into, if any. */
export async function findMistake(compiling: Promise<unknown>): Promise<Mistake | undefined> {
  try {
    await compiling;
    return undefined;
  } catch (error) {
    if (error instanceof MistakeError) return error.mistake;
    throw error;
  }
}

export function excerpt(text: string): string {
  return text.length > 40 ? `${text.slice(0, 40)}…` : text;
}
