const ignore = () => undefined;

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
  const iterator = Symbol.asyncIterator in inputs ? inputs[Symbol.asyncIterator]() : inputs[Symbol.iterator]();
  const running: { result: Promise<Output>; settled: Promise<undefined>; weight: number }[] = [];
  let total = 0;
  let asked: Promise<IteratorResult<Input>> | undefined;
  let end: { failure?: unknown } | undefined;

  /** Starts the next input, unless the oldest result is there first: a slow input must not hold it back. */
  async function startNext(): Promise<boolean> {
    try {
      asked ??= Promise.resolve(iterator.next());
      const next = await (running.length > 0 ? Promise.race([asked, running[0].settled]) : asked);
      if (!next) return false;
      asked = undefined;
      if (next.done) end = {};
      else {
        const [result, weight] = [start(next.value), weightOf(next.value)];
        // A failure surfaces when its turn comes, or not at all if the consumer has left.
        running.push({ result, settled: result.then(ignore, ignore), weight });
        total += weight;
      }
    } catch (failure) {
      end = { failure };
    }
    return true;
  }

  try {
    while (!end || running.length > 0) {
      const hasRoom = !end && (total < budget || running.length === 0);
      if (hasRoom && (await startNext())) continue;
      const [{ result, weight }] = running.splice(0, 1);
      total -= weight;
      yield await result;
    }
    if ('failure' in end) throw end.failure;
  } finally {
    const closing = Promise.resolve(iterator.return?.());
    // An input that is still on its way may never come.
    if (asked) closing.catch(ignore);
    else await closing;
  }
}
