import { InputError } from '../../core/errors.js';
import type { Surface } from '../../demography/surface.js';
import { Posterior, type PosteriorData } from '../../mcmc/posterior.js';
import { range } from '../../numerics/vectors.js';
import { Fit, type FitRecord, type Projection, type ProjectionRequest } from '../framework/fit.js';
import type { SettingValue } from '../framework/settings.js';
import type { CurveShape } from './curves.js';
import type { GaussianSurface } from './gaussian-surface.js';
import { logEvidence, posteriorOf } from './posterior.js';
import { modelledPart, poseProblem, type LexisWeights, type Problem } from './problem.js';
import {
  CALIBRATION,
  drawRates,
  exactSums,
  negativeRateWarnings,
  rateOf,
  sampledRates,
} from './projection.js';
import type { LexisMapSettings } from './settings.js';

/** What {@link lexisMap} keeps. The Gaussian posterior is solved again from it when needed. */
export interface LexisMapState {
  /** @internal */
  weights: Required<LexisWeights>;
  /** @internal The curve nearest to each year of the MAP, under a parametric shape prior. */
  curves?: CurveShape[];
  /** @internal The draws of the future cells, under `nonNegative`. */
  restricted?: PosteriorData;
}

/** The MAP surface with its standard errors, over observed and future years. */
export interface LexisMapSurface {
  /** The observed years, and then the future ones. */
  readonly years: readonly number[];
  /** The ages that were modelled. */
  readonly ages: readonly number[];
  /** The posterior mode of one cell's rate. */
  rate(year: number, age: number): number;
  /** Its standard error. On the root scale, half the width of the central 68% interval. */
  standardError(year: number, age: number): number;
}

/** A fitted Lexis MAP. */
export class LexisMapFit extends Fit<Required<LexisMapSettings>, LexisMapState> {
  /** σ, w₁, w₂, w₃ and the shocks' sd, as given or as chosen by marginal likelihood. */
  readonly weights: Readonly<Required<LexisWeights>>;
  private readonly part: Surface;
  private readonly problem: Problem;

  constructor(record: FitRecord<Required<LexisMapSettings>, LexisMapState>) {
    super(record);
    this.weights = record.state.weights;
    this.part = modelledPart(record.surface, record.settings);
    this.problem = poseProblem(this.part, record.settings, record.state.curves);
  }

  override get posterior(): Posterior | undefined {
    return this.state.restricted && new Posterior(this.state.restricted);
  }

  /** The unrestricted posterior's mode and standard errors, to `forecastYears` past the jump-off. */
  mapSurface(): LexisMapSurface {
    const { part, problem, settings } = this;
    const posterior = this.solve(settings.forecastYears);
    const variances = posterior.variances();
    const toRate = rateOf(problem);
    const years = range(part.firstYear, part.lastYear + settings.forecastYears);
    const indexOf = (year: number, age: number): number => {
      if (years.includes(year) && part.ages.includes(age)) return part.index(year, age);
      throw new InputError(
        `${year}, age ${age} is not on the MAP surface: choose within ${years[0]}–${years.at(-1)} and ages ${part.firstAge}–${part.lastAge}.`,
      );
    };
    return {
      years,
      ages: part.ages,
      rate: (year, age) => toRate(posterior.mean[indexOf(year, age)]),
      standardError(year, age) {
        const cell = indexOf(year, age);
        const [centre, spread] = [posterior.mean[cell], Math.sqrt(variances[cell])];
        return (toRate(centre + spread) - toRate(centre - spread)) / 2;
      },
    };
  }

  /** The period shock in force in each observed year, at the peak age, on the model's scale. */
  shocks(): { year: number; shock: number }[] {
    const { shocks } = this.solve(0);
    return this.part.years.map((year, t) => ({ year, shock: shocks?.[t] ?? 0 }));
  }

  /**
   * The log marginal likelihood, less a constant. It compares fits that differ only in their
   * weights, and in which the same weights are 0.
   */
  logEvidence(): number {
    return logEvidence(poseProblem(this.part, this.settings), this.weights);
  }

  protected override facts(): Record<string, SettingValue> {
    const { noise, trendWeight, shapeWeight, lineWeight, shock } = this.weights;
    return {
      'years used': `${this.part.firstYear}–${this.part.lastYear}`,
      'missing cells': this.part.missing().length,
      'noise (σ)': noise,
      'trend weight (w1)': Math.round(trendWeight),
      'shape weight (w2)': shapeWeight,
      ...(lineWeight > 0 && { 'line weight (w3)': lineWeight }),
      'sd of period shocks': shock,
    };
  }

  protected project(request: ProjectionRequest): Projection {
    const { part, problem, settings } = this;
    const observed = this.surface.withAges(part.firstAge, part.lastAge);
    const gaussian = this.solve(request.horizon);
    const past = problem.values.length;
    const rates = gaussian.mean.map(rateOf(problem));
    const fitted = new Float64Array(observed.rates.length).fill(NaN);
    fitted.set(rates.subarray(0, past), fitted.length - past);
    if (this.posterior)
      return { observed, fitted, ...sampledRates(problem, this.posterior, request) };
    const point = rates.slice(past, past + request.horizon * problem.ages);
    const isGaussian = settings.scale === 'rate' && settings.intervals === 'posterior';
    return {
      observed,
      fitted,
      point,
      draws: drawRates(problem, gaussian, this.weights.noise, request),
      closedForm: isGaussian ? exactSums(gaussian, part, observed) : undefined,
      warnings: negativeRateWarnings(point, part),
      notes:
        settings.intervals === 'calibrated' && request.horizon > CALIBRATION.years
          ? [
              `The intervals were calibrated ${CALIBRATION.years} years ahead, and are less sure beyond.`,
            ]
          : [],
    };
  }

  private solve(horizon: number): GaussianSurface {
    const { problem, weights, settings } = this;
    // Only the shape and line priors let later years bear on earlier ones.
    const looksAhead = weights.shapeWeight > 0 || weights.lineWeight > 0;
    const future = looksAhead ? Math.max(horizon, settings.forecastYears) : horizon;
    return posteriorOf(problem, weights, { years: problem.observedYears + future });
  }
}
