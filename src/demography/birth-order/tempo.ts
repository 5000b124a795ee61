// Bongaarts and Feeney (1998), "On the quantum and tempo of fertility". While the mean age at a
// birth order rises by r a year, a year holds only 1 − r of the births that it otherwise would.

/** One order's TFR and mean age in successive years. */
export interface OrderPath {
  tfr: ArrayLike<number>;
  meanAge: ArrayLike<number>;
}

/** The yearly change in a mean age between two entries of its path. An order with no births has none. */
export function paceOf({ tfr, meanAge }: OrderPath, from: number, to: number): number {
  if (tfr[from] === 0 || tfr[to] === 0) return 0;
  return (meanAge[to] - meanAge[from]) / (to - from);
}

/** A TFR as it would be if its mean age stood still. NaN at a pace of a year a year or more. */
export function withoutTempo(tfr: number, pace: number): number {
  return pace < 1 ? tfr / (1 - pace) : NaN;
}
