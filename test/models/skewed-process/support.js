import { serialExecutor } from '#lib/core/executor.js';
import { skewNormalDensity } from '#lib/statistics/distributions/skew-normal.js';
import { assertClose } from '../../support/assert.js';
import { madeUpSurface } from '../../support/surfaces.js';

/** Runs on this thread, and leaves warnings with the fit. */
export const quiet = { executor: serialExecutor, onWarning() {} };

/** A run that is too short to converge, for tests of what does not need that. */
export const brief = { ...quiet, chains: 1, warmup: 20, draws: 20 };

/** A surface whose schedule in each year is `curveIn(year)` times `tfr`. */
export function skewedSurface(curveIn, { tfr = 1.7, ...options } = {}) {
  return madeUpSurface({
    rate: (year, age) => tfr * skewNormalDensity(age, curveIn(year)),
    ...options,
  });
}

/** Asserts that two summaries have one mean within Monte Carlo error, and sds within 25%. */
export function assertSamePosterior(ours, theirs, errors = 4) {
  const error = Math.hypot(ours.mcseMean, theirs.mcseMean ?? 0);
  assertClose(ours.mean, theirs.mean, errors * error, `the mean of ${ours.variable}`);
  assertClose(ours.sd / theirs.sd, 1, 0.25, `the sd of ${ours.variable}, as a ratio,`);
}
