import { InputError } from '../../../core/errors.js';
import type { Surface } from '../../../demography/surface.js';
import { Posterior } from '../../../mcmc/posterior.js';
import { sum } from '../../../numerics/vectors.js';
import type { FitContext } from '../../framework/definition.js';
import type { Estimation } from '../../framework/fit.js';
import { requireComplete } from '../../framework/requirements.js';
import { asShares } from '../../shared/shares.js';
import { ownCluster } from '../clusters/own-cluster.js';
import { centredCurve, yearsWithShares } from '../curves.js';
import { chainOrders } from '../draws.js';
import type { SkewedProcessState } from '../fit.js';
import { misfitOf, nearestCurve } from '../nearest-curve.js';
import { priorOnlyNote } from '../prior-only.js';
import { MINIMUM_YEARS, type SkewedProcessSettings } from '../settings.js';
import { learntPriorChain } from './chain.js';
import { learntNames } from './layout.js';
import { learnMisfit } from './misfit.js';
import { departurePrior, PROCESS_NAMES, processPriors, TFR_PROCESS } from './priors.js';
import { paceAt, withoutGaps } from './tempo.js';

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

/** The cluster's three series and the TFR's, then the population's departures from the three. */
function splitByCluster(own: Float64Array[], cluster: Float64Array[]): Float64Array[] {
  const departures = cluster.map((path, m) => own[m].map((value, t) => value - path[t]));
  return [...cluster, own[TFR_PROCESS], ...departures];
}

/** Sums each year up as a curve and a TFR, then samples the processes that these follow. */
export async function estimateWithLearntPriors(
  surface: Surface,
  settings: Required<SkewedProcessSettings>,
  context: FitContext,
): Promise<Estimation<SkewedProcessState>> {
  const recent = recentYears(surface, settings.window);
  const { years, firstYear, lastYear } = recent;
  const names = learntNames(years, settings);
  const orders = chainOrders(context, USUAL_RUN, names.length);
  const usable = yearsWithShares(recent);
  const { priorOnly } = settings;
  // The likelihood is that of the later years given the first, so the prior starts from the first.
  const seen = priorOnly ? [firstYear] : usable;
  const described = years.map((year) => (seen.includes(year) ? describe(recent, year) : undefined));
  const own = PROCESS_NAMES.map((_, index) =>
    Float64Array.from(described, (year) => year?.values[index] ?? NaN),
  );
  const priors = processPriors(settings, settings.priorSpread);
  const cluster = settings.clusters
    ? await ownCluster(recent, settings.concentration, context)
    : undefined;
  const series = cluster ? splitByCluster(own, cluster.series) : own;
  if (cluster) priors.push(...priors.slice(0, TFR_PROCESS).map(departurePrior));
  const meanAges = settings.tempo ? withoutGaps(own[0]) : undefined;
  const tempo = meanAges && {
    paces: years.map((_, t) => paceAt(meanAges, t)),
    mean: settings.tempoMean,
    sd: settings.tempoSd,
  };
  const inputs = orders.map((order) => ({ ...order, series, priors, tempo, priorOnly }));
  const posterior = { names, chains: await context.work.map(learntPriorChain, inputs) };
  const warnings = [...new Posterior(posterior).warnings(), ...(cluster?.warnings ?? [])];
  if (priorOnly) {
    const notes = [priorOnlyNote(settings, firstYear)];
    return { state: { firstYear, posterior }, warnings, notes };
  }

  const misfit = learnMisfit(described.map((year) => year?.misfit));
  const notes = [
    `The curve's mean, sd and skewness and the TFR follow processes learnt from ${firstYear}–${lastYear}. The curve's misfit is carried forward with its own uncertainty.`,
    ...(cluster ? [cluster.note] : []),
    ...(tempo ? ['The TFR depends on how fast the mean age is rising.'] : []),
  ];
  const skipped = years.filter((year) => !usable.includes(year));
  if (skipped.length > 0) {
    const sentence = `Years with a missing cell or no births are left out: ${skipped.join(', ')}.`;
    (skipped.includes(lastYear) ? warnings : notes).push(sentence);
  }
  return {
    state: { firstYear, posterior, misfit, ...(meanAges && { meanAges }) },
    warnings,
    notes,
  };
}
