import { InputError } from '../core/errors.js';
import { Table, Tabular } from '../core/table.js';
import { sorted } from '../numerics/sort.js';
import { normalQuantile } from '../numerics/special.js';
import { mean, quantileOfSorted, range, sd } from '../numerics/vectors.js';
import { MEASURE_TITLES, type Measure } from './measures.js';
import { positionOf, type Axis, type Series } from './series.js';

/** The distribution of one uncertain number. */
export interface Marginal {
  /** The point forecast. */
  mean: number;
  /** The standard deviation. */
  sd: number;
  /** The mean of the draws, where there are some. In a skewed distribution it is not `mean`. */
  drawMean?: number;
  /** The value below which a share `p` of the distribution lies. */
  quantile(p: number): number;
}

/** A point forecast and its quantiles: `q025` is the 2.5% point. */
export interface Summary {
  /** The point forecast. */
  mean: number;
  /** The lower end of the 95% interval. */
  q025: number;
  /** The lower end of the 90% interval. */
  q05: number;
  /** The lower end of the 80% interval. */
  q10: number;
  /** The lower quartile. */
  q25: number;
  /** The median. */
  q50: number;
  /** The upper quartile. */
  q75: number;
  /** The upper end of the 80% interval. */
  q90: number;
  /** The upper end of the 90% interval. */
  q95: number;
  /** The upper end of the 95% interval. */
  q975: number;
}

/** The columns of a {@link Summary}, in the order that files have them. */
export const SUMMARY_COLUMNS: readonly (keyof Summary)[] = [
  'mean',
  'q025',
  'q05',
  'q10',
  'q25',
  'q50',
  'q75',
  'q90',
  'q95',
  'q975',
];

/** The share of a distribution that lies below each quantile of a {@link Summary}. */
export const SUMMARY_SHARES: readonly number[] = SUMMARY_COLUMNS.slice(1).map((column) =>
  Number(`0.${column.slice(1)}`),
);

/** A normal distribution. */
export function normalMarginal(centre: number, spread: number): Marginal {
  return { mean: centre, sd: spread, quantile: (p) => centre + spread * normalQuantile(p) };
}

/** The distribution of some draws. `point` replaces their mean where it is known exactly. */
export function marginalOfDraws(draws: ArrayLike<number>, point?: number): Marginal {
  const drawMean = mean(draws);
  let ascending: Float64Array | undefined;
  return {
    mean: point ?? drawMean,
    drawMean,
    sd: draws.length > 1 ? sd(draws) : 0,
    quantile: (p) => quantileOfSorted((ascending ??= sorted(draws)), p),
  };
}

/** The distribution in each year, from draws that lie year by year within each draw. */
export function yearlyMarginals(draws: Float64Array, point: Float64Array): Marginal[] {
  const each = range(0, draws.length / point.length - 1);
  return Array.from(point, (centre, year) =>
    marginalOfDraws(
      each.map((draw) => draws[draw * point.length + year]),
      centre,
    ),
  );
}

/** The mean and the usual quantiles of a distribution. */
export function summarise(marginal: Marginal): Summary {
  const quantiles = SUMMARY_SHARES.map((p, i) => [SUMMARY_COLUMNS[i + 1], marginal.quantile(p)]);
  return { mean: marginal.mean, ...Object.fromEntries(quantiles) } as Summary;
}

/** The central interval that holds the share `level` of a distribution. */
export function centralInterval(marginal: Marginal, level: number): [number, number] {
  if (!(level > 0 && level < 1)) {
    throw new InputError(`An interval's level is ${level}: give a share, such as 0.95.`);
  }
  return [marginal.quantile((1 - level) / 2), marginal.quantile((1 + level) / 2)];
}

/** What an {@link Estimate} is made of. */
export interface EstimateParts {
  /** What is measured. */
  measure: Measure;
  /** What the index counts. */
  axis: Axis;
  /** The population, as titles name it. */
  label: string;
  /** What narrows the measure down, such as "age 20". */
  detail?: string;
  /** The years, cohorts or ages. */
  index: readonly number[];
  /** The distribution at each entry of the index. */
  marginals: readonly Marginal[];
  /** The same measure in the data, for charts to draw before the forecast. */
  observed?: Series;
}

/** A forecast measure with its uncertainty, by year, cohort or age. */
export class Estimate extends Tabular {
  /** What is measured. */
  readonly measure: Measure;
  /** Whether it runs over years, cohorts or ages. */
  readonly axis: Axis;
  /** The population, as titles name it. */
  readonly label: string;
  /** What narrows the measure down, such as "age 20". */
  readonly detail?: string;
  /** The years, cohorts or ages. */
  readonly index: readonly number[];
  /** The distribution at each entry of `index`. */
  readonly marginals: readonly Marginal[];
  /** The same measure in the data. */
  readonly observed?: Series;

  constructor(parts: EstimateParts) {
    super();
    this.measure = parts.measure;
    this.axis = parts.axis;
    this.label = parts.label;
    this.detail = parts.detail;
    this.index = parts.index;
    this.marginals = parts.marginals;
    this.observed = parts.observed;
  }

  /** The mean, sd and quantiles for one year, cohort or age. */
  at(key: number): Summary & { sd: number } {
    const marginal = this.marginals[positionOf(this, key)];
    return { ...summarise(marginal), sd: marginal.sd };
  }

  /** The mean of the draws for one year, cohort or age. It is the point forecast if there are none. */
  drawMean(key: number): number {
    const marginal = this.marginals[positionOf(this, key)];
    return marginal.drawMean ?? marginal.mean;
  }

  /** The central interval for one year, cohort or age. */
  interval(key: number, level: number = 0.95): [number, number] {
    return centralInterval(this.marginals[positionOf(this, key)], level);
  }

  /** One summary for each entry of `index`. */
  summaries(): Summary[] {
    return this.marginals.map(summarise);
  }

  toTable(): Table {
    const rows = this.index.map((key) => ({ [this.axis]: key, ...this.at(key) }));
    const subject = [this.label, this.detail].filter(Boolean).join(', ');
    return new Table(rows, {
      caption: `${MEASURE_TITLES[this.measure]}: ${subject}`,
      columns: [this.axis, 'mean', 'sd', 'q025', 'q10', 'q50', 'q90', 'q975'],
      maxRows: 12,
    });
  }
}
