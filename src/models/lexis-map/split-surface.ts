import { BandedMatrix, type BandedCholesky } from '../../numerics/banded.js';
import type { Random } from '../../numerics/random.js';
import { dot, sum } from '../../numerics/vectors.js';
import type { GaussianSurface, Span } from './gaussian-surface.js';
import {
  hasIndependentAges,
  hasPaperPenalties,
  type LexisWeights,
  type Problem,
} from './problem.js';

/** Whether {@link SplitSurface} applies: the paper's priors, and no missing cell. */
export function splits({ settings, values }: Problem): boolean {
  return (
    hasPaperPenalties(settings) &&
    hasIndependentAges(settings) &&
    settings.ageScaling === 0 &&
    !values.some(Number.isNaN)
  );
}

/**
 * The paper's posterior, in time linear in the cells. Its precision treats all ages alike, except
 * that w₂ weighs only on the part of a schedule outside the singular vectors. So the part inside
 * and the part outside each solve one pentadiagonal system in time.
 */
export class SplitSurface implements GaussianSurface {
  readonly mean: Float64Array;
  private readonly inside: BandedCholesky;
  private readonly outside: BandedCholesky;

  constructor(
    private readonly problem: Problem,
    private readonly weights: Required<LexisWeights>,
    private readonly span: Span,
  ) {
    const dataWeight = weights.noise ** -2;
    this.inside = this.factorOverTime(0, dataWeight);
    this.outside = this.factorOverTime(weights.shapeWeight, dataWeight);
    const pull = new Float64Array(span.years * problem.ages);
    problem.values.forEach((value, cell) => (pull[cell] = dataWeight * value));
    this.mean = this.applyToParts(pull, (factor, series) => factor.solve(series));
  }

  variances(): Float64Array {
    const { ages, basis } = this.problem;
    const [inside, outside] = [this.inside.inverseInBand(), this.outside.inverseInBand()];
    const variances = new Float64Array(this.mean.length);
    for (let a = 0; a < ages; a++) {
      const share = sum(basis.map((vector) => vector[a] ** 2));
      for (let t = 0; t < this.span.years; t++) {
        variances[t * ages + a] = share * inside.get(t, t) + (1 - share) * outside.get(t, t);
      }
    }
    return variances;
  }

  varianceOfSum(cells: readonly number[]): number {
    const combination = new Float64Array(this.mean.length);
    for (const cell of cells) combination[cell] += 1;
    const whitened = this.applyToParts(combination, (factor, series) => factor.solveLower(series));
    return dot(whitened, whitened);
  }

  drawFuture(random: Random, future: Float64Array): void {
    // Back-substitution starts at the last year, so the future needs no random numbers for the past.
    const first = this.problem.values.length;
    const noise = new Float64Array(this.mean.length);
    for (let cell = first; cell < noise.length; cell++) noise[cell] = random.normal();
    const draw = this.applyToParts(noise, (factor, series) => factor.solveUpper(series));
    future.set(draw.subarray(first, first + future.length));
  }

  logNarrowing(): number {
    const { ages, basis } = this.problem;
    const narrowing = (posterior: BandedCholesky, shapeWeight: number): number =>
      posterior.logDeterminant() - this.factorOverTime(shapeWeight, 0).logDeterminant();
    return (
      basis.length * narrowing(this.inside, 0) +
      (ages - basis.length) * narrowing(this.outside, this.weights.shapeWeight)
    );
  }

  /** Equation 8 for one series. */
  private factorOverTime(shapeWeight: number, dataWeight: number): BandedCholesky {
    const { observedYears, settings } = this.problem;
    const { years, startPrecision = 0 } = this.span;
    const bend = [settings.ageCarry, -1 - settings.ageCarry, 1];
    const precision = new BandedMatrix(years, 2);
    for (let t = 0; t < years; t++) {
      precision.add(t, t, shapeWeight + (t < observedYears ? dataWeight : 0));
      if (t < 2) precision.add(t, t, startPrecision);
      else precision.addOuter([t - 2, t - 1, t], bend, this.weights.trendWeight);
    }
    return precision.cholesky();
  }

  /**
   * Applies a linear operation over time to a grid, in place: with the inside factor to its part
   * in the singular vectors, and with the outside factor to the rest.
   */
  private applyToParts(
    grid: Float64Array,
    operate: (factor: BandedCholesky, series: Float64Array) => Float64Array,
  ): Float64Array {
    const { ages, basis } = this.problem;
    const series = new Float64Array(this.span.years);
    const corrections = basis.map((vector) => {
      const scores = new Float64Array(series.length);
      for (let t = 0; t < series.length; t++) {
        for (let a = 0; a < ages; a++) scores[t] += vector[a] * grid[t * ages + a];
      }
      const asOutside = operate(this.outside, scores.slice());
      return operate(this.inside, scores).map((value, t) => value - asOutside[t]);
    });
    for (let a = 0; a < ages; a++) {
      for (let t = 0; t < series.length; t++) series[t] = grid[t * ages + a];
      operate(this.outside, series);
      for (let k = 0; k < basis.length; k++) {
        for (let t = 0; t < series.length; t++) series[t] += basis[k][a] * corrections[k][t];
      }
      for (let t = 0; t < series.length; t++) grid[t * ages + a] = series[t];
    }
    return grid;
  }
}
