import { invalid } from '../../errors.ts';

export function checkPositive(options: Record<string, number | undefined>): void {
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || value === Number.POSITIVE_INFINITY || (Number.isInteger(value) && value > 0)) continue;
    throw invalid(`"${name}" is ${value}. Give a whole number above 0.`);
  }
}

export function checkChoice(name: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  const list = choices.map((choice) => `"${choice}"`).join(', ');
  throw invalid(`"${name}" is ${JSON.stringify(value)}. Give one of ${list}.`);
}
