// A Gaussian process in state-space form, so that its likelihood is linear in the years:
//
//   trend′ = φ·trend + innovation              φ = exp(−1 / trendYears), stationary sd trendSd
//   level′ = mean + ρ·(level − mean) + trend′ + step      ρ = exp(−1 / returnYears), sd stepSd
//   value  = level + noise                                sd noiseSd
import type { Random } from '../../../numerics/random.js';

/** What sets one process's mean and covariance. */
export interface ProcessParameters {
  /** Where the level returns to in the long run. */
  mean: number;
  /** The length-scale of that return. */
  returnYears: number;
  trendSd: number;
  /** The length-scale over which a trend dies away. */
  trendYears: number;
  stepSd: number;
  noiseSd: number;
}

/** A process in one year. */
export interface ProcessState {
  level: number;
  trend: number;
}

/** Numbers that the filter keeps for each year: two means, then the covariance's three entries. */
const KEPT = 5;

/** A level with a trend that dies away, seen with noise. */
export class TrendProcess {
  private readonly levelMemory: number;
  private readonly trendMemory: number;
  private readonly innovationSd: number;

  constructor(readonly parameters: ProcessParameters) {
    this.levelMemory = Math.exp(-1 / parameters.returnYears);
    this.trendMemory = Math.exp(-1 / parameters.trendYears);
    this.innovationSd = parameters.trendSd * Math.sqrt(1 - this.trendMemory ** 2);
  }

  /**
   * The log density of yearly values given the first, less a constant, by Kalman's filter. NaN
   * marks a missing year. `filtered` receives each year's moments given the values up to it.
   */
  logLikelihood(values: Float64Array, filtered?: Float64Array): number {
    const { levelMemory: rho, trendMemory: phi } = this;
    const { mean, trendSd, stepSd, noiseSd } = this.parameters;
    const innovation = this.innovationSd * this.innovationSd;
    const noise = noiseSd * noiseSd;
    let level = values[0] - mean;
    let trend = 0;
    let levelVariance = noise;
    let covariance = 0;
    let trendVariance = trendSd * trendSd;
    let squares = 0;
    let logDeterminant = 0;
    let determinant = 1;
    filtered?.set([level, trend, levelVariance, covariance, trendVariance]);
    for (let t = 1; t < values.length; t++) {
      const carried = rho * phi * covariance;
      trend *= phi;
      level = rho * level + trend;
      trendVariance = phi * phi * trendVariance + innovation;
      covariance = carried + trendVariance;
      levelVariance = rho * rho * levelVariance + carried + covariance + stepSd * stepSd;
      const error = values[t] - mean - level;
      if (!Number.isNaN(error)) {
        const precision = 1 / (levelVariance + noise);
        squares += error * error * precision;
        determinant *= levelVariance + noise;
        level += levelVariance * precision * error;
        trend += covariance * precision * error;
        trendVariance -= covariance * covariance * precision;
        covariance *= noise * precision;
        levelVariance *= noise * precision;
      }
      // A logarithm costs more than the rest of a year, so one serves sixteen.
      if (t % 16 === 0) {
        logDeterminant += Math.log(determinant);
        determinant = 1;
      }
      filtered?.set([level, trend, levelVariance, covariance, trendVariance], KEPT * t);
    }
    return -0.5 * (squares + logDeterminant + Math.log(determinant));
  }

  /** A draw of every year's state given all the values, from the last year backwards. */
  drawPast(values: Float64Array, random: Random): ProcessState[] {
    const { levelMemory: rho, trendMemory: phi } = this;
    const { mean, stepSd } = this.parameters;
    const filtered = new Float64Array(KEPT * values.length);
    this.logLikelihood(values, filtered);
    const states = new Array<ProcessState>(values.length);
    for (let t = values.length - 1; t >= 0; t--) {
      const belief = new Belief(filtered, KEPT * t);
      const next = states[t + 1];
      if (next) {
        belief.observe(0, phi, next.trend, this.innovationSd);
        belief.observe(rho, 0, next.level - mean - next.trend, stepSd);
      }
      states[t] = belief.draw(mean, random);
    }
    return states;
  }

  /** Moves a state on by a year, given two standard normal shocks. */
  advance(state: ProcessState, trendShock: number, stepShock: number): void {
    const { mean, stepSd } = this.parameters;
    state.trend = this.trendMemory * state.trend + this.innovationSd * trendShock;
    state.level = mean + this.levelMemory * (state.level - mean) + state.trend + stepSd * stepShock;
  }
}

/** A normal distribution of one year's level, less the process's mean, and its trend. */
class Belief {
  private level: number;
  private trend: number;
  private levelVariance: number;
  private covariance: number;
  private trendVariance: number;

  constructor(filtered: Float64Array, start: number) {
    this.level = filtered[start];
    this.trend = filtered[start + 1];
    this.levelVariance = filtered[start + 2];
    this.covariance = filtered[start + 3];
    this.trendVariance = filtered[start + 4];
  }

  /** Learns that a·level + b·trend, plus an error with this sd, came to `value`. */
  observe(a: number, b: number, value: number, sd: number): void {
    const withLevel = a * this.levelVariance + b * this.covariance;
    const withTrend = a * this.covariance + b * this.trendVariance;
    const precision = 1 / (a * withLevel + b * withTrend + sd * sd);
    const error = value - a * this.level - b * this.trend;
    this.level += withLevel * precision * error;
    this.trend += withTrend * precision * error;
    this.levelVariance -= withLevel * withLevel * precision;
    this.covariance -= withLevel * withTrend * precision;
    this.trendVariance -= withTrend * withTrend * precision;
  }

  draw(mean: number, random: Random): ProcessState {
    const slope = this.covariance / this.levelVariance;
    const levelError = Math.sqrt(this.levelVariance) * random.normal();
    const restSd = Math.sqrt(Math.max(0, this.trendVariance - slope * this.covariance));
    return {
      level: mean + this.level + levelError,
      trend: this.trend + slope * levelError + restSd * random.normal(),
    };
  }
}
