import { InputError } from '../../../core/errors.js';
import { setting } from '../../../core/option-names.js';
import type { Surface } from '../../../demography/surface.js';
import { Random, STREAMS } from '../../../numerics/random.js';
import { sum } from '../../../numerics/vectors.js';
import { requireComplete } from '../../framework/requirements.js';
import { resolveSettings } from '../../framework/settings.js';
import { asShares } from '../../shared/shares.js';
import { schema, type SkewedProcessSettings } from '../settings.js';

/** The paper's data: made-up mothers whose ages follow each year's shares of the TFR. */
export interface SyntheticMothers {
  /** The years that have mothers. */
  years: readonly number[];
  /** The ages at which the mothers are counted. */
  ages: readonly number[];
  /** For each year, the number of mothers at each age. */
  counts: Float64Array[];
}

/** Options of {@link syntheticMothers}. */
export interface SyntheticMothersOptions extends Partial<
  Pick<SkewedProcessSettings, 'mothers' | 'counts'>
> {
  /** Default 1. Rounded counts do not depend on it. */
  seed?: number;
}

function birthsIn(surface: Surface, year: number): number {
  const start = surface.index(year, surface.firstAge);
  const births = surface.births && sum(surface.births.subarray(start, start + surface.ages.length));
  if (births) return Math.round(births);
  throw new InputError(
    `${setting('mothers', 'all')} needs each year's births, but ${surface.source.name} has none for ${surface.population} in ${year}: give a source with births, or a number of mothers.`,
  );
}

function drawnCounts(shares: Float64Array, total: number, random: Random): Float64Array {
  const counts = new Float64Array(shares.length);
  for (let mother = 0; mother < total; mother++) {
    let column = 0;
    let rest = random.uniform() - shares[0];
    while (rest >= 0 && column < shares.length - 1) rest -= shares[++column];
    counts[column]++;
  }
  return counts;
}

/** Turns each year's shares of the TFR into mothers by age, as in the paper's section 5.2.1. */
export function syntheticMothers(
  surface: Surface,
  options: SyntheticMothersOptions = {},
): SyntheticMothers {
  const { seed = 1, ...given } = options;
  const { mothers, counts: method } = resolveSettings(schema, given);
  requireComplete('skewed-process with fixed priors', surface);
  const random = new Random(seed, STREAMS.skewedProcessMothers);
  const counts = surface.years.map((year) => {
    const shares = asShares(surface.schedule(year));
    const total = mothers === 'all' ? birthsIn(surface, year) : mothers;
    const byAge =
      method === 'drawn'
        ? drawnCounts(shares, total, random)
        : shares.map((share) => Math.round(total * share));
    if (sum(shares) > 0 && sum(byAge) > 0) return byAge;
    throw new InputError(
      `${surface.population} has no mothers at any age in ${year}: choose years with births, or more mothers.`,
    );
  });
  return { years: surface.years, ages: surface.ages, counts };
}
