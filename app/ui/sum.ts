export function sumOf<T>(items: Iterable<T>, amount: (item: T) => number): number {
  let total = 0;
  for (const item of items) total += amount(item);
  return total;
}

export function sumOver(values: ArrayLike<number>, first = 0, end = values.length): number {
  let total = 0;
  for (let i = first; i < end; i++) total += values[i];
  return total;
}
