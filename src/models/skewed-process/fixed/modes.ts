// The skew-normal likelihood is flat in α at 0, whatever the data. So the posterior can have a peak
// with α near 0 in some or all years, and others where α follows the data's skew.
import { stepUphill } from '../../../numerics/ascent.js';
import { BandedCholesky, type BandedMatrix } from '../../../numerics/banded.js';
import { Random } from '../../../numerics/random.js';
import { dot } from '../../../numerics/vectors.js';
import { skewNormalMoments } from '../../../statistics/distributions/skew-normal.js';
import { centredCurve, momentsOf } from '../curves.js';
import type { SkewedProcessPriors } from '../settings.js';
import { FixedPriorDensity } from './density.js';
import type { SyntheticMothers } from './mothers.js';
import { smoothProcesses } from './smooth-process.js';

/** A peak of the posterior. */
export interface Mode {
  position: Float64Array;
  /** The log of the probability around it, by Laplace's approximation, less a constant. */
  logMass: number;
}

const MAX_STEPS = 200;
/** Whole Newton steps, halved down to about 1e-10. */
const LINE_SEARCH = { length: 1, tries: 34 };
const RANDOM_STARTS = 4;

/** Factorises a curvature, after adding to its diagonal what it takes to be positive definite. */
export function dampedFactor(curvature: BandedMatrix): BandedCholesky {
  const factor = new BandedCholesky(curvature.size, curvature.halfWidth);
  for (let damping = 0.1; !factor.factorise(curvature); damping *= 3) {
    if (damping === Infinity) throw new Error("The skewed process's curvature is not finite.");
    for (let i = 0; i < curvature.size; i++) curvature.add(i, i, damping);
  }
  return factor;
}

/** Newton's method, with steps halved until they go uphill. */
function modeNear(density: FixedPriorDensity, start: Float64Array): Mode {
  const gradient = new Float64Array(density.dimension);
  const heightAt = (at: Float64Array): number => density.logDensity(at, gradient);
  let position = start;
  let height = heightAt(position);
  for (let iteration = 0; ; iteration++) {
    const factor = dampedFactor(density.curvature(position));
    const step = factor.solve(gradient.slice());
    if (dot(step, gradient) < 1e-4 || iteration === MAX_STEPS) {
      return { position, logMass: height - factor.logDeterminant() / 2 };
    }
    ({ position, height } = stepUphill(heightAt, { position, height }, step, LINE_SEARCH));
  }
}

/** Positions with the data's means and variances, and α from the prior or from the data's skew. */
function starts(mothers: SyntheticMothers, priors: SkewedProcessPriors): Float64Array[] {
  const moments = mothers.counts.map((counts) => momentsOf(mothers.ages, counts));
  const prior = smoothProcesses(moments.length, priors).skewness;
  const random = new Random(0);
  const paths = [
    moments.map(() => prior.mean),
    moments.map(({ momentSkewness }) => centredCurve(0, 0, momentSkewness).skewness),
    ...Array.from({ length: RANDOM_STARTS }, () => prior.continuing([], random)),
  ];
  return paths.map((path) => {
    const locations = moments.map(({ mean, variance }, t) => {
      const standard = skewNormalMoments({ location: 0, scale: 1, skewness: path[t] });
      return mean - standard.mean * Math.sqrt(variance / standard.variance);
    });
    return Float64Array.of(...locations, ...path, ...moments.map((m) => Math.log(m.variance)));
  });
}

/** The distinct peaks that a search from several starts finds, the most probable first. */
export function findModes(
  mothers: SyntheticMothers,
  priors: SkewedProcessPriors,
  between: () => void = () => {},
): Mode[] {
  const density = new FixedPriorDensity(mothers, priors);
  const found = starts(mothers, priors).map((start) => {
    between();
    return modeNear(density, start);
  });
  const same = (a: Mode, b: Mode): boolean =>
    a.position.every((x, i) => Math.abs(x - b.position[i]) < 0.1);
  return found
    .sort((a, b) => b.logMass - a.logMass)
    .filter((mode, i) => !found.slice(0, i).some((better) => same(mode, better)));
}
