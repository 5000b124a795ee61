// What the regions learn from one another: the typical ratio, how far ratios differ, and how fast
// they move. Those are set at their posterior mode. Each region's own volatility is integrated out.
import { minimise } from '../../numerics/optimise.js';
import { dot, logSumExp, range, sum } from '../../numerics/vectors.js';
import { CURVES } from './ages.js';
import type { Evidence } from './evidence.js';
import { filter, type Dynamics, type Filtered } from './filter.js';

/** The median of each hyperparameter's log-normal prior. The first eight are sds of log ratios. */
export const PRIOR_MEDIANS = {
  levelGap: 0.12,
  patternGap: 0.2,
  levelStep: 0.007,
  patternStep: 0.005,
  levelTrend: 0.008,
  patternTrend: 0.014,
  shock: 0.004,
  rough: 0.008,
  /** The kth curve of the pattern has the first one's sd over k to this power. */
  smoothness: 1,
  /** The rates a year at which gaps to the typical region, and trends, die away. */
  levelGapFade: 0.015,
  patternGapFade: 0.025,
  levelTrendFade: 0.5,
  patternTrendFade: 0.15,
};

/** The sd of each one's log. */
const PRIOR_SD = 0.6;
/** The sd of the log of a region's own volatility. */
const VOLATILITY_SD = 0.4;
/** The steps of each search for the mode. More change the forecasts little. */
const SEARCH_STEPS = 8;
/** The logs of the factors that a region's movements may have, in prior sds. */
const VOLATILITIES = [-3, -1.5, 0, 1.5, 3];
/** The sds are learnt from at most this many regions, so that their cost does not grow. */
const MOST_TEACHERS = 30;
/** The typical ratio is shrunk towards 1, as if this many more regions had that. */
const PRIOR_REGIONS = 10;

/** The hyperparameters, by name. */
export type Hyperparameters = typeof PRIOR_MEDIANS;

/** A region as the hierarchy sees it. */
export interface Member {
  evidence: Evidence;
  /** How much of a region's own movement shows in its ratio. Little does if it is most of the whole. */
  visibility: number;
}

/** One of the normal distributions that a region's posterior is a mixture of. */
export interface Component extends Filtered {
  weight: number;
  volatility: number;
}

/** What was learnt from all regions, and each one's posterior. */
export interface Hierarchy {
  hyperparameters: Hyperparameters;
  /** The coefficients of the typical region. */
  typical: number[];
  posteriors: Component[][];
}

/**
 * How a region moves whose ratio is `visibility` times as wide as most, and `volatility` times as
 * restless.
 */
export function dynamicsOf(
  given: Hyperparameters,
  visibility: number,
  volatility: number,
): Dynamics {
  const scale = visibility * volatility;
  const sds = (level: number, pattern: number, factor: number): number[] =>
    range(0, CURVES - 1).map((k) => factor * (k ? pattern / k ** given.smoothness : level));
  const kept = (level: number, pattern: number): number[] =>
    range(0, CURVES - 1).map((k) => Math.exp(-(k ? pattern : level)));
  const trends = sds(given.levelTrend, given.patternTrend, scale);
  const trendsKept = kept(given.levelTrendFade, given.patternTrendFade);
  const shock = scale * given.shock;
  return {
    first: Float64Array.of(...sds(given.levelGap, given.patternGap, visibility), ...trends, shock),
    kept: Float64Array.of(...kept(given.levelGapFade, given.patternGapFade), ...trendsKept),
    added: Float64Array.of(
      ...sds(given.levelStep, given.patternStep, scale),
      ...trends.map((sd, k) => sd * Math.sqrt(1 - trendsKept[k] ** 2)),
      shock,
    ),
    rough: scale * given.rough,
  };
}

/** The mean of something over a mixture. */
export function expectation(
  posterior: readonly Component[],
  of: (component: Component) => number,
): number {
  return sum(posterior.map((component) => component.weight * of(component)));
}

/** The hyperparameters that lie these many prior sds from their medians. */
function hyperparametersAt(scores: ArrayLike<number>): Hyperparameters {
  const entries = Object.entries(PRIOR_MEDIANS).map(([name, median], i) => [
    name,
    median * Math.exp(PRIOR_SD * scores[i]),
  ]);
  return Object.fromEntries(entries) as Hyperparameters;
}

function posteriorOf(
  { evidence, visibility }: Member,
  hyperparameters: Hyperparameters,
  typical: readonly number[],
): Component[] {
  const components = VOLATILITIES.map((score) => {
    const volatility = Math.exp(VOLATILITY_SD * score);
    const state = filter(evidence, dynamicsOf(hyperparameters, visibility, volatility), typical);
    return { ...state, volatility, weight: state.logLikelihood - score ** 2 / 2 };
  });
  const total = logSumExp(components.map(({ weight }) => weight));
  return components.map((each) => ({ ...each, weight: Math.exp(each.weight - total) }));
}

/** Where a cost is least, roughly. Forward differences halve the work of finding its slope. */
function modeOf(cost: (scores: Float64Array) => number, start: Float64Array): Float64Array {
  const gradient = (scores: Float64Array): Float64Array => {
    const here = cost(scores);
    return scores.map((score, i) => (cost(scores.with(i, score + 1e-4)) - here) / 1e-4);
  };
  const [lower, upper] = [-5, 5].map((end) => start.map(() => end));
  return minimise(cost, start, { gradient, lower, upper, maxIterations: SEARCH_STEPS }).x;
}

/** Fits the hierarchy. The members must come in order of size, so that all sizes teach. */
export function fitHierarchy(members: readonly Member[]): Hierarchy {
  const count = Math.min(MOST_TEACHERS, members.length);
  const teachers = range(0, count - 1).map((i) => Math.floor(((i + 0.5) * members.length) / count));
  let scores: Float64Array = new Float64Array(Object.keys(PRIOR_MEDIANS).length);
  let typical = range(1, CURVES).fill(0);
  const update = (): Hierarchy => {
    const hyperparameters = hyperparametersAt(scores);
    const posteriors = members.map((member) => posteriorOf(member, hyperparameters, typical));
    return { hyperparameters, typical, posteriors };
  };
  let fitted = update();
  for (let round = 0; round < 2; round++) {
    const { posteriors } = fitted;
    typical = typical.map(
      (centre, k) =>
        sum(posteriors.map((each) => centre + expectation(each, ({ mean }) => mean[k]))) /
        (members.length + PRIOR_REGIONS),
    );
    const volatilities = posteriors.map((each) =>
      round === 0 ? 1 : Math.exp(expectation(each, ({ volatility }) => Math.log(volatility))),
    );
    const cost = (trial: Float64Array): number => {
      const hyperparameters = hyperparametersAt(trial);
      const logLikelihoods = teachers.map((i) => {
        const { evidence, visibility } = members[i];
        const dynamics = dynamicsOf(hyperparameters, visibility, volatilities[i]);
        return filter(evidence, dynamics, typical).logLikelihood;
      });
      return (dot(trial, trial) / 2 - sum(logLikelihoods)) / count;
    };
    scores = modeOf(cost, scores);
    fitted = update();
  }
  return fitted;
}
