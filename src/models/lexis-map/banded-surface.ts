import type { BandedCholesky } from '../../numerics/banded.js';
import type { Random } from '../../numerics/random.js';
import { dot, sum } from '../../numerics/vectors.js';
import type { GaussianSurface, Span } from './gaussian-surface.js';
import { addMultiple, lineCorrection, type LineCorrection } from './line-prior.js';
import { addObservations, layoutOf, priorPrecision, type Layout } from './precision.js';
import type { LexisWeights, Problem } from './problem.js';

/** The posterior under any settings and with any cells missing, from a banded Cholesky factor. */
export class BandedSurface implements GaussianSurface {
  readonly mean: Float64Array;
  readonly shocks?: Float64Array;
  private readonly layout: Layout;
  private readonly factor: BandedCholesky;
  private readonly lines: LineCorrection;
  private readonly scratch: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly weights: Required<LexisWeights>,
    span: Span,
  ) {
    this.layout = layoutOf(problem, span);
    const { years, ages, stride } = this.layout;
    const precision = priorPrecision(problem, weights, this.layout);
    const pull = addObservations(precision, problem, weights.noise, this.layout);
    this.factor = precision.cholesky();
    this.scratch = new Float64Array(precision.size);
    this.lines = lineCorrection(this.factor, problem, weights.lineWeight, this.layout);
    const mode = this.factor.solve(pull.slice());
    for (const z of this.lines.directions) addMultiple(mode, dot(z, pull), z);
    this.mean = this.readCells(mode, 0, new Float64Array(years * ages));
    if (stride > ages) this.shocks = mode.filter((_, i) => i % stride === ages);
  }

  variances(): Float64Array {
    const covariance = this.factor.inverseInBand();
    return this.mean.map((_, cell) => {
      const terms = this.termsOf(cell);
      let total = this.varianceFromLines(terms);
      for (const [i, u] of terms) for (const [j, v] of terms) total += u * v * covariance.get(i, j);
      return total;
    });
  }

  varianceOfSum(cells: readonly number[]): number {
    const combination = this.scratch.fill(0);
    const terms = cells.flatMap((cell) => this.termsOf(cell));
    for (const [i, value] of terms) combination[i] += value;
    this.factor.solveLower(combination);
    return dot(combination, combination) + this.varianceFromLines(terms);
  }

  drawFuture(random: Random, future: Float64Array): void {
    const { scratch, problem, layout } = this;
    // Back-substitution starts at the last year, so the future needs no random numbers for the past.
    scratch.fill(0);
    const first = problem.observedYears * layout.stride;
    for (let i = first; i < scratch.length; i++) scratch[i] = random.normal();
    this.factor.solveUpper(scratch);
    for (const z of this.lines.directions) addMultiple(scratch, random.normal(), z);
    this.readCells(scratch, problem.observedYears, future);
  }

  logNarrowing(): number {
    const { problem, weights, layout } = this;
    const { years, ages, stride } = layout;
    if (weights.shapeWeight > 0 || weights.lineWeight > 0) {
      const prior = priorPrecision(problem, weights, layout).cholesky();
      const priorLines = lineCorrection(prior, problem, weights.lineWeight, layout);
      const ofLines = this.lines.logDeterminant - priorLines.logDeterminant;
      return this.factor.logDeterminant() - prior.logDeterminant() + ofLines;
    }
    // Each unknown then has one penalty that ends on it, so the weights only scale the determinant.
    const bends = (years - 2) * ages * Math.log(weights.trendWeight);
    const shocks = stride > ages ? -2 * years * Math.log(weights.shock) : 0;
    return this.factor.logDeterminant() - bends - shocks;
  }

  /** What the line prior's correction adds to the variance of a combination of unknowns. */
  private varianceFromLines(terms: readonly [index: number, weight: number][]): number {
    const along = this.lines.directions.map((z) => sum(terms.map(([i, value]) => value * z[i])));
    return dot(along, along);
  }

  /** A cell as a combination of unknowns: its trend, and its share of the year's shock. */
  private termsOf(cell: number): [index: number, weight: number][] {
    const { ages, stride } = this.layout;
    const a = cell % ages;
    const yearStart = ((cell - a) / ages) * stride;
    const terms: [number, number][] = [[yearStart + a, 1]];
    if (stride > ages) terms.push([yearStart + ages, this.problem.profile[a]]);
    return terms;
  }

  /** Fills `cells`, whose first year is the grid's year `from`, with trend plus shock. */
  private readCells(unknowns: Float64Array, from: number, cells: Float64Array): Float64Array {
    const { ages, stride } = this.layout;
    const { profile } = this.problem;
    for (let t = 0; t < cells.length / ages; t++) {
      const yearStart = (from + t) * stride;
      const shock = stride > ages ? unknowns[yearStart + ages] : 0;
      for (let a = 0; a < ages; a++) {
        cells[t * ages + a] = unknowns[yearStart + a] + shock * profile[a];
      }
    }
    return cells;
  }
}
