import type { Surface } from '../../demography/surface.js';
import { range } from '../../numerics/vectors.js';
import { calibrate } from './calibration.js';
import { examplesFrom } from './examples.js';
import { HORIZONS, type PooledParameters } from './parameters.js';
import { tfrOf } from './predictors.js';
import { regress } from './regression.js';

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
    return regress(examples, h);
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

type Training = { reference: readonly Surface[]; parameters: PooledParameters | undefined };

/** The last training of each reference that is still in use, under its first surface. */
const trainings = new WeakMap<Surface, Training>();

/** As {@link train}, but the same surfaces train only once: a back-test's origin has many cases. */
export function trainOnce(
  reference: readonly Surface[],
  report: (fraction: number) => void,
): PooledParameters | undefined {
  if (reference.length === 0) return undefined;
  const last = trainings.get(reference[0]);
  const isSame =
    last?.reference.length === reference.length &&
    last.reference.every((surface, i) => surface === reference[i]);
  if (isSame) return last.parameters;
  const parameters = train(reference, report);
  trainings.set(reference[0], { reference, parameters });
  return parameters;
}
