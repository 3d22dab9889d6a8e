/** Remembers a result for as long as its immutable argument lives. */
export function memo<Key extends object, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const known = new WeakMap<Key, { result: Result }>();
  return (key) => {
    const entry = known.get(key);
    if (entry) return entry.result;
    const result = compute(key);
    known.set(key, { result });
    // A failure may pass, so it is not remembered.
    if (result instanceof Promise) result.catch(() => known.delete(key));
    return result;
  };
}

/** Remembers a result for each text. Past `most` texts it starts afresh, so that requests cannot fill it. */
export function memoByText<Result>(compute: (text: string) => Result, most = Infinity): (text: string) => Result {
  const known = new Map<string, { result: Result }>();
  return (text) => {
    const entry = known.get(text);
    if (entry) return entry.result;
    const result = compute(text);
    if (known.size >= most) known.clear();
    known.set(text, { result });
    if (result instanceof Promise) result.catch(() => known.delete(text));
    return result;
  };
}
