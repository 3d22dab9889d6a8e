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
