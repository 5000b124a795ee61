import type { Task } from '../../core/executor.js';
import { runChain, type ChainData, type Sampler } from '../../mcmc/chain.js';
import { BandedMatrix } from '../../numerics/banded.js';
import { Random } from '../../numerics/random.js';
import { range, sum } from '../../numerics/vectors.js';
import { moveOf, singleYears, slide, smoothBumps, type Move } from './moves.js';
import { posteriorOf } from './posterior.js';
import { addObservations, layoutOf, priorPrecision } from './precision.js';
import type { LexisWeights, Problem } from './problem.js';

/** The shape prior ties the ages together, so they also move in groups of these half-widths. */
const GROUP_REACHES = [1, 8];

/** Neighbouring ages that rise and fall together, each by its share of one series. */
interface AgeGroup {
  members: { a: number; share: number }[];
  /** The shares' product with each singular vector. */
  loadings: number[];
  /** The precision of that series, given all else. */
  precision: BandedMatrix;
  moves: Move[];
}

/** Triangles of ages that overlap by half. A reach of 1 gives each age alone. */
function triangles(ages: number, reach: number): AgeGroup['members'][] {
  const spacing = Math.ceil(reach / 2);
  return range(0, Math.floor((ages - 1) / spacing)).map((i) =>
    range(0, ages - 1)
      .map((a) => ({ a, share: 1 - Math.abs(a - i * spacing) / reach }))
      .filter(({ share }) => share > 0),
  );
}

/** The precision over time of some ages that move together. */
function precisionOf(
  members: AgeGroup['members'],
  whole: BandedMatrix,
  ages: number,
): BandedMatrix {
  const precision = new BandedMatrix(whole.size / ages, 2);
  for (let t = 0; t < precision.size; t++) {
    for (let s = Math.max(0, t - 2); s <= t; s++) {
      for (const u of members) {
        for (const v of members) {
          precision.add(t, s, u.share * v.share * whole.get(t * ages + u.a, s * ages + v.a));
        }
      }
    }
  }
  return precision;
}

/** Gibbs sampling of the posterior restricted to θ ≥ 0. */
class NonNegativeSampler implements Sampler {
  /** θ, one series an age. */
  private readonly series: Float64Array[];
  /** V′f/σ², likewise. */
  private readonly dataPull: Float64Array[];
  /** Each year's score on each singular vector. */
  private readonly scores: Float64Array[];
  /** The single ages come first, in order. */
  private readonly groups: AgeGroup[];
  private readonly scratch: Record<'room' | 'moved' | 'pull' | 'product', Float64Array>;

  constructor(
    private readonly problem: Problem,
    private readonly weights: Required<LexisWeights>,
    private readonly random: Random,
  ) {
    const { ages, observedYears, settings, basis } = problem;
    const years = observedYears + settings.forecastYears;
    const layout = layoutOf(problem, { years });
    const whole = priorPrecision(problem, weights, layout);
    const zeros = (): Float64Array => new Float64Array(years);
    const byAge = (grid: Float64Array): Float64Array[] =>
      range(0, ages - 1).map((a) => zeros().map((_, t) => grid[t * ages + a]));
    this.dataPull = byAge(addObservations(whole, problem, weights.noise, layout));
    this.scratch = { room: zeros(), moved: zeros(), pull: zeros(), product: zeros() };

    const smooth = smoothBumps(years, observedYears - 1);
    this.groups = GROUP_REACHES.flatMap((reach) => triangles(ages, reach)).map((members) => {
      const precision = precisionOf(members, whole, ages);
      const loadings = basis.map((vector) => sum(members.map(({ a, share }) => share * vector[a])));
      const bumps = members.length > 1 ? smooth : [...singleYears(years), ...smooth];
      return { members, loadings, precision, moves: bumps.map((bump) => moveOf(bump, precision)) };
    });

    // Each chain starts from its own draw of the unrestricted future, folded at zero.
    const gaussian = posteriorOf(problem, weights, { years });
    const start = new Float64Array(gaussian.mean.length);
    gaussian.drawFuture(random, start.subarray(problem.values.length));
    this.series = byAge(start.map((deviation, cell) => Math.abs(gaussian.mean[cell] + deviation)));
    this.scores = basis.map((vector) =>
      zeros().map((_, t) => sum(this.series.map((series, a) => vector[a] * series[t]))),
    );
  }

  warm(): void {
    this.step();
  }

  step(): undefined {
    for (const group of this.groups) this.update(group);
  }

  record(draw: Float64Array): void {
    const { ages, observedYears, settings } = this.problem;
    this.series.forEach((series, a) => {
      for (let h = 0; h < settings.forecastYears; h++)
        draw[h * ages + a] = series[observedYears + h];
    });
  }

  /** How far a group can fall in each year is itself a series above zero, which the moves redraw. */
  private update(group: AgeGroup): void {
    const { room, moved, pull } = this.scratch;
    room.fill(Infinity);
    for (const { a, share } of group.members) {
      const series = this.series[a];
      for (let t = 0; t < room.length; t++) room[t] = Math.min(room[t], series[t] / share);
    }
    this.addGradient(group, group.precision.multiply(room, pull));
    moved.set(room);
    for (const move of group.moves) slide(moved, pull, move, this.random);
    for (const { a, share } of group.members) {
      const series = this.series[a];
      for (let t = 0; t < room.length; t++) {
        series[t] = Math.max(0, series[t] + share * (moved[t] - room[t]));
      }
    }
    this.scores.forEach((scores, k) => {
      for (let t = 0; t < room.length; t++) scores[t] += group.loadings[k] * (moved[t] - room[t]);
    });
  }

  /** Adds the gradient of the log posterior along a group, year by year. */
  private addGradient({ members }: AgeGroup, total: Float64Array): void {
    for (const { a, share } of members) {
      const { precision, loadings } = this.groups[a];
      const [series, dataPull] = [this.series[a], this.dataPull[a]];
      const own = precision.multiply(series, this.scratch.product);
      for (let t = 0; t < total.length; t++) total[t] += share * (dataPull[t] - own[t]);
      // The other ages pull only through the shape prior, towards the schedule that they imply.
      this.scores.forEach((scores, k) => {
        const weight = share * this.weights.shapeWeight * loadings[k];
        for (let t = 0; t < total.length; t++)
          total[t] += weight * (scores[t] - loadings[k] * series[t]);
      });
    }
  }
}

/** What one chain needs. */
export interface NonNegativeInput {
  problem: Problem;
  weights: Required<LexisWeights>;
  seed: number;
  chain: number;
  warmup: number;
  draws: number;
}

/** One chain. Each draw holds the future cells, on the model's scale. */
export const nonNegativeChain: Task<NonNegativeInput, ChainData> = {
  module: import.meta.url,
  name: 'nonNegativeChain',
  builtIn: true,
  run({ problem, weights, seed, chain, warmup, draws }, report) {
    const sampler = new NonNegativeSampler(problem, weights, new Random(seed, chain));
    const parameterCount = problem.settings.forecastYears * problem.ages;
    return runChain(sampler, { warmup, draws, parameterCount }, report);
  },
};
