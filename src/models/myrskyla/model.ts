// Myrskylä, Goldstein and Cheng (2013): each age's recent slope runs for five years, then stops.
import { normalMarginal, type Marginal } from '../../demography/estimate.js';
import type { Cell } from '../../demography/measures.js';
import type { Surface } from '../../demography/surface.js';
import type { Random } from '../../numerics/random.js';
import { mean, range, sd, sum } from '../../numerics/vectors.js';
import type { ModelDefinition } from '../framework/definition.js';
import { Fit, type Estimation, type Projection, type ProjectionRequest } from '../framework/fit.js';
import { createModel, type Model } from '../framework/model.js';
import { requireComplete } from '../framework/requirements.js';
import type { SettingValue } from '../framework/settings.js';
import { flooredMoment, flooredNormal } from '../shared/floored-normal.js';

/** The yearly changes that the slope averages. */
const CHANGES = 4;
/** The years that the slope runs for. */
const TREND_YEARS = 5;
/** A sum counts as normal while the floor at 0 moves it by less than this share of its sd. */
const NEGLIGIBLE_FLOOR = 0.01;

/** What {@link myrskyla} estimates, by age. */
export interface MyrskylaState {
  /** @internal The mean of the last four yearly changes. */
  slopes: Float64Array;
  /** @internal σ, their standard deviation. */
  spreads: Float64Array;
}

/** The covariance of one age's errors at two horizons, over σ²: the slope's, and a random walk. */
function errorCovariance(h1: number, h2: number): number {
  return (Math.min(h1, TREND_YEARS) * Math.min(h2, TREND_YEARS)) / CHANGES + Math.min(h1, h2);
}

/** The recent slope of each age's rate. */
export class MyrskylaFit extends Fit<object, MyrskylaState> {
  /** The yearly change that each age's rate continues for five years. */
  get slopes(): number[] {
    return Array.from(this.state.slopes);
  }

  protected override facts(): Record<string, SettingValue> {
    return { 'yearly change of the TFR': sum(this.state.slopes) };
  }

  protected project({ horizon, draws, random }: ProjectionRequest): Projection {
    const { ages, lastYear } = this.surface;
    const point = Float64Array.from(
      range(lastYear + 1, lastYear + horizon).flatMap((year) =>
        ages.map((age) => this.pointAt({ year, age })),
      ),
    );
    return {
      point,
      draws: this.drawAround(point, draws, random),
      closedForm: (cells) => this.sumOf(cells),
    };
  }

  private pointAt({ year, age }: Cell): number {
    const { lastYear, firstAge } = this.surface;
    const run = Math.min(year - lastYear, TREND_YEARS);
    return Math.max(0, this.surface.rate(lastYear, age) + run * this.state.slopes[age - firstAge]);
  }

  private drawAround(point: Float64Array, count: number, random: Random): Float64Array {
    const { spreads } = this.state;
    const draws = new Float64Array(count * point.length);
    for (let start = 0; start < draws.length; start += point.length) {
      for (let age = 0; age < spreads.length; age++) {
        const slopeError = random.normal() / Math.sqrt(CHANGES);
        let error = 0;
        for (let h = 1, cell = age; cell < point.length; h++, cell += spreads.length) {
          error += random.normal() + (h <= TREND_YEARS ? slopeError : 0);
          draws[start + cell] = Math.max(0, point[cell] + spreads[age] * error);
        }
      }
    }
    return draws;
  }

  private sumOf(cells: readonly Cell[]): Marginal | undefined {
    const { lastYear, firstAge } = this.surface;
    const covariance = (a: Cell, b: Cell): number =>
      a.age === b.age
        ? this.state.spreads[a.age - firstAge] ** 2 *
          errorCovariance(a.year - lastYear, b.year - lastYear)
        : 0;
    const future = cells.filter(({ year }) => year > lastYear);
    if (future.length === 0) return undefined;
    const points = future.map((cell) => this.pointAt(cell));
    const spreads = future.map((cell) => Math.sqrt(covariance(cell, cell)));
    if (cells.length === 1) return flooredNormal(points[0], spreads[0]);

    const spread = Math.sqrt(sum(future.map((a) => sum(future.map((b) => covariance(a, b))))));
    const lift = sum(points.map((point, i) => flooredMoment(point, spreads[i], 1) - point));
    if (lift >= NEGLIGIBLE_FLOOR * spread) return undefined;
    const past = cells.filter(({ year }) => year <= lastYear);
    const known = sum(past.map(({ year, age }) => this.surface.rate(year, age)));
    const total = normalMarginal(known + sum(points), spread);
    return { ...total, quantile: (p) => Math.max(known, total.quantile(p)) };
  }
}

function estimate(surface: Surface): Estimation<MyrskylaState> {
  const recent = surface.since(surface.lastYear - CHANGES);
  requireComplete('myrskyla', recent);
  const changes = surface.ages.map((age) =>
    recent.years.slice(1).map((year) => recent.rate(year, age) - recent.rate(year - 1, age)),
  );
  return {
    state: { slopes: Float64Array.from(changes, mean), spreads: Float64Array.from(changes, sd) },
    notes: [
      `Each age's slope over ${recent.firstYear}–${recent.lastYear} runs for five years, and then the rate stays.`,
      'The ages err independently, so the intervals of the TFR and of cohorts are too narrow.',
    ],
  };
}

export const definition: ModelDefinition<object, MyrskylaState, MyrskylaFit> = {
  name: 'myrskyla',
  about: "Myrskylä et al. (2013): each age's recent slope runs for five more years",
  needs: 'rates',
  minimumYears: CHANGES + 1,
  rules: {},
  defaults: {},
  presets: { paper: {} },
  estimate,
  assemble: (record) => new MyrskylaFit(record),
};

/** Myrskylä, Goldstein and Cheng (2013): each age's recent slope runs for five years, then stops. */
export function myrskyla(options: { preset?: 'paper' } = {}): Model<MyrskylaFit> {
  return createModel(definition, options);
}
