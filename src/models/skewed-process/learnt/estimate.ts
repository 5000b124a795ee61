import { InputError } from '../../../core/errors.js';
import type { Surface } from '../../../demography/surface.js';
import { Posterior } from '../../../mcmc/posterior.js';
import { sum } from '../../../numerics/vectors.js';
import type { FitContext } from '../../framework/definition.js';
import type { Estimation } from '../../framework/fit.js';
import { requireComplete } from '../../framework/requirements.js';
import { asShares } from '../../shared/shares.js';
import { centredCurve, yearsWithShares } from '../curves.js';
import { chainOrders } from '../draws.js';
import type { SkewedProcessState } from '../fit.js';
import { misfitOf, nearestCurve } from '../nearest-curve.js';
import { MINIMUM_YEARS, type SkewedProcessSettings } from '../settings.js';
import { learntNames, learntPriorChain } from './chain.js';
import { learnMisfit } from './misfit.js';
import { PROCESS_NAMES } from './priors.js';

const USUAL_RUN = { chains: 4, warmup: 100, draws: 600 };

/** The surface from the first of the latest `window` years that have shares. */
function recentYears(surface: Surface, window: number | 'all'): Surface {
  const usable = yearsWithShares(surface).slice(window === 'all' ? 0 : -window);
  if (usable.length >= MINIMUM_YEARS) return surface.since(usable[0]);
  requireComplete('skewed-process', surface);
  throw new InputError(
    `Too few years: skewed-process needs ${MINIMUM_YEARS} with births, but ${surface.population} has ${usable.length}. Give a longer series or more ages.`,
  );
}

/** One year's value of each process, and what its curve leaves unexplained. */
function describe(surface: Surface, year: number): { values: number[]; misfit: Float64Array } {
  const rates = surface.schedule(year);
  const shares = asShares(rates);
  const [mean, logSd, skew] = nearestCurve(surface.ages, shares);
  return {
    values: [mean, logSd, skew, Math.log(sum(rates))],
    misfit: misfitOf(surface.ages, shares, centredCurve(mean, logSd, skew)),
  };
}

/** Sums each year up as a curve and a TFR, then samples the processes that these follow. */
export async function estimateWithLearntPriors(
  surface: Surface,
  settings: SkewedProcessSettings,
  context: FitContext,
): Promise<Estimation<SkewedProcessState>> {
  const recent = recentYears(surface, settings.window);
  const { years, firstYear, lastYear } = recent;
  const names = learntNames(years);
  const orders = chainOrders(context, USUAL_RUN, names.length);
  const usable = yearsWithShares(recent);
  const described = years.map((year) =>
    usable.includes(year) ? describe(recent, year) : undefined,
  );
  const series = PROCESS_NAMES.map((_, index) =>
    Float64Array.from(described, (year) => year?.values[index] ?? NaN),
  );
  const inputs = orders.map((order) => ({ ...order, series }));
  const posterior = { names, chains: await context.work.map(learntPriorChain, inputs) };
  const misfit = learnMisfit(described.map((year) => year?.misfit));

  const warnings = new Posterior(posterior).warnings();
  const notes = [
    `The curve's mean, sd and skewness and the TFR follow processes learnt from ${firstYear}–${lastYear}. The curve's misfit is carried forward with its own uncertainty.`,
  ];
  const skipped = years.filter((year) => !usable.includes(year));
  if (skipped.length > 0) {
    const sentence = `Years with a missing cell or no births are left out: ${skipped.join(', ')}.`;
    (skipped.includes(lastYear) ? warnings : notes).push(sentence);
  }
  return { state: { firstYear, posterior, misfit }, warnings, notes };
}
