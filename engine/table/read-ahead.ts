/**
 * Yields `start(input)` for each input in order, with later ones already running.
 * Those that run or wait weigh at most `budget` together, plus the last one started.
 */
export async function* mapAhead<Input, Output>(
  inputs: Iterable<Input> | AsyncIterable<Input>,
  budget: number,
  start: (input: Input) => Promise<Output>,
  weightOf: (input: Input) => number = () => 1,
): AsyncGenerator<Output> {
  const running: { result: Promise<Output>; weight: number }[] = [];
  let total = 0;
  const finishFirst = () => {
    const [{ result, weight }] = running.splice(0, 1);
    total -= weight;
    return result;
  };
  for await (const input of inputs) {
    const entry = { result: start(input), weight: weightOf(input) };
    // A failure surfaces when its turn comes, or not at all if the consumer has left.
    entry.result.catch(() => {});
    running.push(entry);
    total += entry.weight;
    while (total >= budget && running.length > 0) yield await finishFirst();
  }
  while (running.length > 0) yield await finishFirst();
}
