import { InputError } from '../core/errors.js';
import { centralInterval, marginalOfDraws } from '../demography/estimate.js';
import { ranks } from '../mcmc/diagnostics.js';
import { Posterior } from '../mcmc/posterior.js';
import { range } from '../numerics/vectors.js';
import type { Chart } from './chart.js';
import { histogramChart } from './distributions.js';
import { describeBands, nestedBands } from './fan.js';
import { withDefaults, type Datum, type Layer } from './figure.js';
import { ruleChart } from './general.js';
import type { ChartOptions } from './options.js';
import { plot } from './plot.js';

/** Options of {@link predictiveChart}. */
export interface PredictiveChartOptions extends ChartOptions {
  /** Where each observation stands, such as its age. By default, 1, 2, 3… */
  x?: ArrayLike<number>;
  /** The intervals, as shares. Default 0.5 and 0.9. */
  levels?: readonly number[];
}

const MOST_TRACE_POINTS = 500;
const RANK_BINS = 20;

function requirePosterior(posterior: Posterior | undefined): asserts posterior is Posterior {
  if (posterior instanceof Posterior) return;
  throw new InputError('This chart draws MCMC chains: pass fit.posterior of a sampled model.');
}

/** The names given, or else the four parameters with the smallest effective sample size. */
function chosen(posterior: Posterior, names?: string | readonly string[]): readonly string[] {
  if (names !== undefined) return [names].flat();
  return [...posterior.summaries()]
    .sort((a, b) => (a.essBulk ?? 0) - (b.essBulk ?? 0))
    .slice(0, 4)
    .map(({ variable }) => variable);
}

/**
 * Each chain's draws in order. Chains that have mixed look like one band of noise. With no names,
 * it shows the four parameters that mixed worst.
 *
 * @example `traceChart(fit.posterior, ['level[1950]'], { surface })`
 */
export function traceChart(
  posterior: Posterior | undefined,
  names?: string | readonly string[],
  options: ChartOptions = {},
): Chart {
  requirePosterior(posterior);
  const step = Math.ceil(posterior.drawsPerChain / MOST_TRACE_POINTS);
  const kept = range(0, posterior.drawsPerChain - 1).filter((i) => i % step === 0);
  const data = chosen(posterior, names).flatMap((panel) =>
    posterior
      .chains(panel)
      .flatMap((draws, chain) =>
        kept.map((i) => ({ x: i + 1, y: draws[i], series: chain + 1, panel })),
      ),
  );
  const defaults = {
    title: 'Traces of the chains',
    subtitle: step > 1 ? `One draw in ${step} is shown.` : undefined,
    xTitle: 'Draw after warm-up',
    yTitle: 'Value',
    legendTitle: 'Chain',
    freeY: true,
    columns: 2,
    height: 140,
  };
  return plot(
    'Trace plot',
    [{ mark: 'line', data, size: 0.7, opacity: 0.75 }],
    withDefaults(defaults, options),
  );
}

/** For each chain, the outline of the histogram of its draws' ranks among those of all chains. */
function rankOutlines(posterior: Posterior, panel: string, bins: number): Datum[] {
  const { chainCount, drawCount, drawsPerChain } = posterior;
  const counts = Array.from({ length: chainCount }, () => new Array<number>(bins).fill(0));
  ranks(posterior.draws(panel)).forEach((rank, i) => {
    counts[Math.floor(i / drawsPerChain)][Math.floor(((rank - 0.5) / drawCount) * bins)]++;
  });
  return counts.flatMap((histogram, chain) =>
    histogram.flatMap((y, bin) =>
      // The small gap keeps a step's two corners in order along the axis.
      [bin, bin + 0.999].map((edge) => ({
        x: (edge * drawCount) / bins,
        y,
        series: chain + 1,
        panel,
      })),
    ),
  );
}

/**
 * Each chain's share of the low and the high draws. Chains that agree all follow the dashed line.
 * With no names, it shows the four parameters that mixed worst.
 */
export function rankChart(
  posterior: Posterior | undefined,
  names?: string | readonly string[],
  options: ChartOptions = {},
): Chart {
  requirePosterior(posterior);
  const bins = Math.min(RANK_BINS, posterior.drawsPerChain);
  const data = chosen(posterior, names).flatMap((name) => rankOutlines(posterior, name, bins));
  const defaults = {
    title: 'Ranks of the chains',
    subtitle: 'Chains that agree stay near the dashed line.',
    xTitle: 'Rank among the draws of all chains',
    yTitle: 'Draws',
    legendTitle: 'Chain',
    yRules: [posterior.drawsPerChain / bins],
    yZero: true,
    columns: 2,
    height: 140,
  };
  return plot('Rank plot', [{ mark: 'line', data, size: 1.3 }], withDefaults(defaults, options));
}

function statisticCheck(
  observed: number,
  replicates: ArrayLike<number>,
  options: ChartOptions,
): Chart {
  const values = Array.from(replicates);
  const asLarge = values.filter((value) => value >= observed).length;
  const defaults = {
    subtitle: `${asLarge} of ${values.length} replicates are at least as large as the observed value.`,
    yTitle: 'Replicates',
  };
  const style = { x: undefined, label: 'Replicates', colour: 'sky' } as const;
  return histogramChart(values, { ...withDefaults(defaults, options), ...style }).with(
    ruleChart([{ observed }], { x: 'observed', label: 'Observed', dashed: false }),
  );
}

/**
 * A prior or posterior predictive check. One observed number is drawn against the histogram of its
 * replicates. Several are drawn over the intervals of the replicates, each of which is a whole
 * simulated set of data.
 *
 * @example `predictiveChart(births, replicates, { x: ages, xTitle: 'Age (years)', yTitle: 'Births' })`
 */
export function predictiveChart(
  observed: number | ArrayLike<number>,
  replicates: ArrayLike<number> | readonly ArrayLike<number>[],
  given: PredictiveChartOptions = {},
): Chart {
  const options = withDefaults({ title: 'Predictive check' }, given);
  if (typeof observed === 'number')
    return statisticCheck(observed, replicates as ArrayLike<number>, options);
  const sets = Array.from(replicates as readonly ArrayLike<number>[]);
  const { x = range(1, observed.length), levels = [0.5, 0.9] } = options;
  if (sets.length === 0 || [x, ...sets].some((set) => set.length !== observed.length)) {
    throw new InputError(
      `A predictive check of ${observed.length} observations needs replicates, and x if given, of ${observed.length} values each.`,
    );
  }
  const marginals = Array.from(observed, (_, i) => marginalOfDraws(sets.map((set) => set[i])));
  const within = (level: number): Datum[] =>
    marginals.map((marginal, i) => {
      const [lower, upper] = centralInterval(marginal, level);
      return { x: x[i], y: marginal.mean, lower, upper, series: 'Replicates' };
    });
  const points = Array.from(observed, (y, i) => ({ x: x[i], y, series: 'Observed' }));
  const layers: Layer[] = [
    { mark: 'band', data: nestedBands(levels, within) },
    {
      mark: 'line',
      data: marginals.map(({ mean }, i) => ({ x: x[i], y: mean, series: 'Replicates' })),
    },
    { mark: 'point', data: points, colour: 'black', size: 20 },
  ];
  return plot(
    'Predictive check',
    layers,
    withDefaults({ subtitle: describeBands(levels) }, options),
  );
}
