/** Keeps the last few results of work that is slow and often asked for again. */
export class Memo {
  /** The one that was used last comes first. */
  private readonly entries: { key: readonly unknown[]; value: unknown }[] = [];

  constructor(private readonly capacity: number) {}

  /** The result under `key`, whose parts are compared by identity. It is computed if need be. */
  get<Value>(key: readonly unknown[], compute: () => Value): Value {
    const { entries } = this;
    const index = entries.findIndex(
      (entry) => entry.key.length === key.length && entry.key.every((part, i) => part === key[i]),
    );
    const entry = index < 0 ? { key, value: compute() } : entries.splice(index, 1)[0];
    entries.unshift(entry);
    entries.splice(this.capacity);
    return entry.value as Value;
  }
}
