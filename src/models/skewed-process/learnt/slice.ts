import type { Random } from '../../../numerics/random.js';

/** The first interval's width, in prior sds. Any width is valid; a wide one needs no stepping out. */
const WIDTH = 6;

/**
 * Updates each score in turn by slice sampling, under standard normal priors. It needs no gradient
 * and no tuning, and cannot diverge.
 */
export function sliceSweep(
  scores: Float64Array,
  logLikelihood: (scores: Float64Array) => number,
  random: Random,
): void {
  let current = logLikelihood(scores);
  if (!Number.isFinite(current)) throw new Error(`A slice cannot start at a height of ${current}.`);
  for (let i = 0; i < scores.length; i++) {
    const start = scores[i];
    const floor = current - 0.5 * start * start + Math.log(1 - random.uniform());
    let left = start - WIDTH * random.uniform();
    let right = left + WIDTH;
    for (;;) {
      const score = left + (right - left) * random.uniform();
      scores[i] = score;
      current = logLikelihood(scores);
      if (current - 0.5 * score * score >= floor) break;
      if (score < start) left = score;
      else right = score;
    }
  }
}
