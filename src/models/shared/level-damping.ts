// A random walk's spread grows without end, but real errors of the TFR hardly grow after a decade.
// Those of the age pattern do, so only the level is damped.

const UNDAMPED_YEARS = 10;

/** The share that is kept, `h` years ahead, of a draw's departure from the forecast level. */
export function levelDamping(h: number): number {
  return Math.min(1, Math.sqrt(UNDAMPED_YEARS / h));
}

/** Damps, in place, the part of a schedule's departure from `centre` that is a multiple of `centre`. */
export function dampLevel(values: Float64Array, centre: ArrayLike<number>, h: number): void {
  if (h <= UNDAMPED_YEARS) return;
  let [along, size] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    if (centre[i] <= 0) continue;
    along += (values[i] - centre[i]) * centre[i];
    size += centre[i] ** 2;
  }
  const excess = ((1 - levelDamping(h)) * along) / size;
  for (let i = 0; i < values.length; i++) if (centre[i] > 0) values[i] -= excess * centre[i];
}
