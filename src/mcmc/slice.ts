import type { Random } from '../numerics/random.js';

/**
 * One slice-sampling update of a number (Neal 2003), by shrinking an interval of fixed `width`.
 * It leaves the density unchanged whatever the width, and mixes best at some six of its sds.
 */
export function sliceStep(
  current: number,
  logDensity: (value: number) => number,
  width: number,
  random: Random,
): number {
  const level = logDensity(current) + Math.log(random.uniform());
  if (Number.isNaN(level)) return current;
  let low = current - width * random.uniform();
  let high = low + width;
  for (;;) {
    const trial = low + (high - low) * random.uniform();
    if (logDensity(trial) >= level) return trial;
    if (trial < current) low = trial;
    else high = trial;
  }
}
