export function sumOf<T>(items: Iterable<T>, amount: (item: T) => number): number {
  let total = 0;
  for (const item of items) total += amount(item);
  return total;
}

export function sum(numbers: Iterable<number>): number {
  return sumOf(numbers, (number) => number);
}
