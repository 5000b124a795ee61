import { InputError } from '../../../core/errors.js';
import { yearChoosers } from '../../../core/option-names.js';
import type { Surface } from '../../../demography/surface.js';
import { Posterior } from '../../../mcmc/posterior.js';
import type { FitContext } from '../../framework/definition.js';
import type { Estimation } from '../../framework/fit.js';
import { afterLastGap } from '../../shared/gaps.js';
import { chainOrders, curveNames } from '../draws.js';
import type { SkewedProcessState } from '../fit.js';
import { priorOnlyNote } from '../prior-only.js';
import { MINIMUM_YEARS, type SkewedProcessSettings } from '../settings.js';
import { fixedPriorChain } from './chain.js';
import { requireFewMothers } from './gibbs.js';
import { findModes } from './modes.js';
import { syntheticMothers } from './mothers.js';

/** The kernel is dense, so the cost is cubic in the years. */
const MAX_YEARS = 200;
const USUAL_RUN = {
  nuts: { chains: 4, warmup: 200, draws: 1500 },
  gibbs: { chains: 1, warmup: 2000, draws: 5000 },
};
/** A peak with at least this share of the best one's probability gets chains of its own. */
const RIVAL_SHARE = 0.01;

/** Samples the paper's posterior. */
export async function estimateWithFixedPriors(
  whole: Surface,
  settings: Required<SkewedProcessSettings>,
  context: FitContext,
): Promise<Estimation<SkewedProcessState>> {
  const used = afterLastGap('skewed-process with fixed priors', whole, MINIMUM_YEARS);
  const { surface } = used;
  const { years } = surface;
  if (years.length > MAX_YEARS) {
    throw new InputError(
      `skewed-process with fixed priors takes ${MAX_YEARS} years, but ${surface.population} has ${years.length}: choose fewer years (${yearChoosers()}).`,
    );
  }
  const { sampler, counts, priorOnly } = settings;
  const names = curveNames(years);
  const orders = chainOrders(context, USUAL_RUN[sampler], names.length);
  const { seed, work } = context;
  const mothers = syntheticMothers(surface, { mothers: settings.mothers, counts, seed });
  if (sampler === 'gibbs' && !priorOnly) requireFewMothers(mothers);
  const modes =
    sampler === 'nuts' && !priorOnly ? findModes(mothers, settings, () => work.report(0)) : [];
  const rivals = modes.filter((mode) => mode.logMass - modes[0].logMass > Math.log(RIVAL_SHARE));
  const inputs = orders.map((order) => {
    const mode = rivals.at(order.chain % rivals.length)?.position;
    return { ...order, mothers, settings, mode };
  });
  const posterior = { names, chains: await work.map(fixedPriorChain, inputs) };

  const notes = [
    ...used.notes,
    priorOnly
      ? priorOnlyNote(settings, surface.firstYear)
      : `The data are ${settings.mothers} mothers a year, ${counts} from the shares of the TFR.`,
    `Forecasts freeze the TFR of ${surface.lastYear}, and return to the priors' curve whatever the population. They are for replication: learnt priors forecast better.`,
  ];
  if (modes.length > 1) {
    notes.push(
      `The posterior has at least ${modes.length} peaks. Chains start at those with over ${100 * RIVAL_SHARE}% of the best one's probability: ${rivals.length} of them.`,
    );
  }
  const warnings = new Posterior(posterior).warnings();
  return { state: { firstYear: surface.firstYear, posterior }, warnings, notes };
}
