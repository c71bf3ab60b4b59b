import { transferHandlers } from 'comlink';
import { LanceError, type LanceErrorCode } from '../engine/errors.ts';

export interface PlainError {
  name: string;
  message: string;
  code?: LanceErrorCode;
  file?: string;
  offset?: number;
}

export function toPlainError(error: unknown): PlainError {
  if (!(error instanceof Error)) return { name: 'Error', message: String(error) };
  const { name, message } = error;
  if (!(error instanceof LanceError)) return { name, message };
  return { name, message, code: error.code, file: error.file, offset: error.offset };
}

export function fromPlainError({ name, message, code, file, offset }: PlainError): Error {
  return code ? new LanceError(code, message, { file, offset }) : Object.assign(new Error(message), { name });
}

/** Comlink keeps only an error's name and message. Call this on both sides to keep its code and place too. */
export function keepErrorDetails(): void {
  const builtIn = transferHandlers.get('throw');
  if (!builtIn) return;
  transferHandlers.set('throw', {
    canHandle: builtIn.canHandle,
    serialize: (thrown) => [toPlainError((thrown as { value: unknown }).value), []],
    deserialize(plain) {
      throw fromPlainError(plain as PlainError);
    },
  });
}
