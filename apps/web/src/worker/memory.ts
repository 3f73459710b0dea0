/** Remembers what was made for the last few keys. The least recently used go first. */
export function memory<Value>(most: number): (key: unknown, make: () => Promise<Value>) => Promise<Value> {
  const known = new Map<string, Value>();
  return async (key, make) => {
    const text = JSON.stringify(key);
    const value = known.get(text) ?? (await make());
    known.delete(text);
    known.set(text, value);
    if (known.size > most) known.delete([...known.keys()][0]);
    return value;
  };
}
