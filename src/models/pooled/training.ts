import type { Surface } from '../../demography/surface.js';
import { range } from '../../numerics/vectors.js';
import { calibrate } from './calibration.js';
import { examplesFrom } from './examples.js';
import { HORIZONS, type PooledParameters } from './parameters.js';
import { tfrOf } from './predictors.js';
import { regressAtHorizon } from './regression.js';

/** Training needs so many jump-offs, over all populations, that were followed for ten years. */
export const FEWEST_EXAMPLES = 60;

/** Learns the regressions and their errors. Undefined if the populations hold too little. */
export function train(
  reference: readonly Surface[],
  report: (fraction: number) => void = () => {},
): PooledParameters | undefined {
  const examples = examplesFrom(reference);
  const complete = examples.filter(({ outcomes }) => outcomes.length === HORIZONS);
  if (complete.length < FEWEST_EXAMPLES) return undefined;
  const regressions = range(1, HORIZONS).map((h) => {
    report(h / (HORIZONS + 2));
    return regressAtHorizon(examples, h);
  });
  const tfrs = examples.map(({ now }) => tfrOf(now)).sort((a, b) => a - b);
  return {
    coefficients: regressions.map(({ coefficients }) => coefficients),
    errors: calibrate(regressions),
    populations: new Set(examples.map(({ population }) => population)).size,
    firstYear: examples[0].year,
    lastYear: Math.max(...reference.map((surface) => surface.jumpOff)),
    tfrRange: [tfrs[0], tfrs[tfrs.length - 1]],
  };
}
