/** The largest requests that are accepted. Anything larger is refused before memory is taken. */
export const LIMITS = {
  /** Bytes in one file. */
  fileBytes: 256 * 2 ** 20,
  /** Bytes unpacked from one zip, workbook or gzip file. */
  unpackedBytes: 512 * 2 ** 20,
  /** Years from a surface's first to its last. */
  years: 1000,
  /** Years forecast. */
  horizon: 150,
  /** Draws in one chain, or in one forecast. */
  draws: 100_000,
  /** Chains in one fit. */
  chains: 64,
  /** Threads in one pool. */
  threads: 256,
  /** Numbers held by one set of draws: 8 bytes each. */
  drawnValues: 100_000_000,
} as const;
