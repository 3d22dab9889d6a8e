/** Adds keys whose values are worked out when a template first asks, since most never do. */
export function withLazy(values: object, getters: Iterable<readonly [key: string, get: () => unknown]>): object {
  const result = { ...values };
  for (const [key, compute] of getters) {
    let known: { value: unknown } | undefined;
    const get = (): unknown => {
      known ??= { value: compute() };
      return known.value;
    };
    Object.defineProperty(result, key, { get, enumerable: true, configurable: true });
  }
  return result;
}
