/** Keeps results between runs. A damaged entry reads as absent, so it is computed again. */
export interface Store {
  /** The entry under `key`, a hexadecimal digest. */
  get(key: string): Promise<Uint8Array | undefined>;
  /** Writes an entry, whole or not at all. */
  set(key: string, bytes: Uint8Array): Promise<void>;
}
