// A random walk's spread grows without end, but real errors of the TFR hardly grow after a decade.
// Those of the age pattern do, so only the level is damped.

const UNDAMPED_YEARS = 10;

/** The powers of 10/h. Each model takes the one whose TFRs covered best, thirty years ahead. */
export const DAMPING = { mild: 0.25, firm: 0.5 };

/** The share that is kept, `h` years ahead, of a draw's departure from the forecast level. */
export function levelDamping(h: number, power: number): number {
  return Math.min(1, (UNDAMPED_YEARS / h) ** power);
}

/** Keeps, in place, the share `kept` of that part of a departure from `centre` that is its multiple. */
export function dampLevel(values: Float64Array, centre: ArrayLike<number>, kept: number): void {
  if (kept === 1) return;
  let [along, size] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    if (centre[i] <= 0) continue;
    along += (values[i] - centre[i]) * centre[i];
    size += centre[i] ** 2;
  }
  const excess = ((1 - kept) * along) / size;
  for (let i = 0; i < values.length; i++) if (centre[i] > 0) values[i] -= excess * centre[i];
}
