// Measures the sampling noise of a series from its own roughness, so that no counts are needed,
// and takes it out again.
import { BandedCholesky, type BandedMatrix } from '../../numerics/banded.js';
import { symmetric } from '../../numerics/dense.js';
import { dot, mean, sum } from '../../numerics/vectors.js';
import { FIRST_AGE, meanSquare, NEEDED_AGES, type Schedule } from './ages/schedules.js';

/** The yearly changes that the noise of single ages, and that of a lone series, are measured on. */
const CHANGES = { singleAges: 7, series: 20 };
/** The first ages of the five-year groups that the noise of grouped data is measured on. */
const GROUPS = [20, 25, 30, 35];
/** The prior of a true series, relative to the sd of a year's step in its random walk. */
const PRIOR = {
  /** The variance of a year's change in its slope. */
  slope: 0.1,
  /** The sd of the starting level, which is as good as unknown. */
  level: 30,
};

/** The differences between neighbouring values. */
export function differences(values: ArrayLike<number>): number[] {
  const steps = [];
  for (let i = 1; i < values.length; i++) steps.push(values[i] - values[i - 1]);
  return steps;
}

/** The mean square of the second differences over age of each year's change in some rows. */
function roughness(rows: readonly ArrayLike<number>[]): number {
  const curvatures = rows.map((row) => differences(differences(row)));
  return mean(
    curvatures
      .slice(1)
      .map((row, t) => meanSquare(row.map((value, i) => value - curvatures[t][i]))),
  );
}

/** The sd of the noise in √rate. White noise gives a change's second difference 2 × 6 times its variance. */
export function noiseOfSingleAges(rates: readonly Schedule[]): number {
  const rows = rates
    .slice(-CHANGES.singleAges - 1)
    .map((schedule) =>
      schedule
        .slice(NEEDED_AGES.first - FIRST_AGE, NEEDED_AGES.last + 1 - FIRST_AGE)
        .map(Math.sqrt),
    );
  return Math.sqrt(roughness(rows) / 12);
}

/**
 * The same for rates that were split from groups, and so are smooth within each. The root of a
 * group's sum is as noisy as that of one rate. Its trend is taken out first, which triples the variance.
 */
export function noiseOfGroups(rates: readonly Schedule[]): number {
  const roots = rates.map((schedule) =>
    GROUPS.map((age) => Math.sqrt(sum(schedule.subarray(age - FIRST_AGE, age + 5 - FIRST_AGE)))),
  );
  const changes = roots.slice(1).map((row, t) => row.map((root, i) => root - roots[t][i]));
  return Math.sqrt(roughness(changes) / 36);
}

/** The sd of the noise in a series. Noise makes one year's change undo the last. */
export function noiseOfSeries(series: readonly number[]): number {
  const changes = differences(series.slice(-CHANGES.series - 1));
  const trend = mean(changes);
  const centred = changes.map((change) => change - trend);
  return Math.sqrt(Math.max(0, -dot(centred.slice(1), centred) / centred.length));
}

/** Smooths series of one length, each taken as a random walk with a drifting slope, plus noise. */
export class Smoother {
  private readonly prior: BandedMatrix;
  private readonly total: BandedMatrix;
  private readonly factor: BandedCholesky;
  private readonly solved: Float64Array;

  constructor(count: number) {
    this.prior = symmetric(count, (i, j) => {
      const [later, earlier] = [i + 1, j + 1];
      const integrated = (earlier ** 2 * (3 * later - earlier)) / 6;
      return PRIOR.level ** 2 + earlier + PRIOR.slope * integrated;
    });
    this.total = symmetric(count);
    this.factor = new BandedCholesky(count, this.total.halfWidth);
    this.solved = new Float64Array(count);
  }

  /** Replaces `series` by the posterior mean of the true one: y − σ²(K + σ²I)⁻¹y. */
  smooth(series: Float64Array, noiseToSignal: number): Float64Array {
    const { total, factor, solved } = this;
    total.values.set(this.prior.values);
    for (let year = 0; year < series.length; year++) total.add(year, year, noiseToSignal);
    factor.factorise(total);
    solved.set(series);
    factor.solve(solved);
    for (let year = 0; year < series.length; year++) series[year] -= noiseToSignal * solved[year];
    return series;
  }
}
