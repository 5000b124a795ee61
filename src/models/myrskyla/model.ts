// Myrskylä, Goldstein and Cheng (2013): each age's recent slope runs for five years, then stops.
import { normalMarginal, type Marginal } from '../../demography/estimate.js';
import type { Cell } from '../../demography/measures.js';
import type { Surface } from '../../demography/surface.js';
import { range, sum, variance } from '../../numerics/vectors.js';
import { BOUNDED_RULE, leftUnbounded, type BoundedSetting } from '../framework/bounded.js';
import type { FitContext, ModelDefinition } from '../framework/definition.js';
import { Fit, type Estimation, type Projection, type ProjectionRequest } from '../framework/fit.js';
import { createModel, type Model } from '../framework/model.js';
import { requireComplete } from '../framework/requirements.js';
import type { ModelOptions, SettingValue } from '../framework/settings.js';
import { flooredMoment, flooredNormal } from '../shared/floored-normal.js';
import {
  CHANGES,
  independentAges,
  indexShocks,
  sharedIndex,
  slopesOf,
  TREND_YEARS,
  type Ahead,
} from './errors.js';

/** A sum counts as normal while the floor at 0 moves it by less than this share of its sd. */
const NEGLIGIBLE_FLOOR = 0.01;

/** What {@link myrskyla} estimates. */
export interface MyrskylaState {
  /** @internal By age, the mean of the last four yearly changes. */
  slopes: Float64Array;
  /** @internal The variance of the index's yearly shocks. */
  indexVariance?: number;
  /** @internal In its place, in a fit saved in format 1: the sd of each age's changes. */
  spreads?: Float64Array;
}

/** The recent slope of each age's rate. */
export class MyrskylaFit extends Fit<BoundedSetting, MyrskylaState> {
  private readonly errors = this.state.spreads
    ? independentAges(this.state.spreads)
    : sharedIndex(this.state.slopes, this.state.indexVariance!);

  /** The yearly change that each age's rate continues for five years. */
  get slopes(): number[] {
    return Array.from(this.state.slopes);
  }

  protected override facts(): Record<string, SettingValue> {
    const { slopes, indexVariance } = this.state;
    return {
      'yearly change of the TFR': sum(slopes),
      ...(indexVariance !== undefined && { "variance of the index's shocks": indexVariance }),
    };
  }

  protected project({ horizon, draws: count, random }: ProjectionRequest): Projection {
    const centres = Float64Array.from(
      range(1, horizon).flatMap((h) =>
        this.surface.ages.map((_, column) => this.centreAt({ h, column })),
      ),
    );
    const draws = new Float64Array(count * centres.length);
    for (let start = 0; start < draws.length; start += centres.length) {
      const path = draws.subarray(start, start + centres.length);
      this.errors.draw(path, random);
      for (let i = 0; i < path.length; i++) path[i] = Math.max(0, centres[i] + path[i]);
    }
    return {
      point: centres.map((centre) => Math.max(0, centre)),
      draws,
      closedForm: (cells) => this.sumOf(cells),
    };
  }

  /** What the errors are added to. The authors floor the result, and format 1 floored this too. */
  private centreAt({ h, column }: Ahead): number {
    const { surface, state } = this;
    const last = surface.rate(surface.lastYear, surface.ages[column]);
    const centre = last + Math.min(h, TREND_YEARS) * state.slopes[column];
    return state.spreads ? Math.max(0, centre) : centre;
  }

  private sumOf(cells: readonly Cell[]): Marginal | undefined {
    const { lastYear, firstAge } = this.surface;
    const { covariance } = this.errors;
    const future = cells
      .filter(({ year }) => year > lastYear)
      .map(({ year, age }) => ({ h: year - lastYear, column: age - firstAge }));
    if (future.length === 0) return undefined;
    const centres = future.map((cell) => this.centreAt(cell));
    const spreads = future.map((cell) => Math.sqrt(covariance(cell, cell)));
    if (cells.length === 1) return flooredNormal(centres[0], spreads[0]);

    const spread = Math.sqrt(sum(future.map((a) => sum(future.map((b) => covariance(a, b))))));
    const lift = sum(centres.map((centre, i) => flooredMoment(centre, spreads[i], 1) - centre));
    if (!(lift < NEGLIGIBLE_FLOOR * spread)) return undefined;
    const past = cells.filter(({ year }) => year <= lastYear);
    const known = sum(past.map(({ year, age }) => this.surface.rate(year, age)));
    const total = normalMarginal(known + sum(centres.map((centre) => Math.max(0, centre))), spread);
    return { ...total, quantile: (p) => Math.max(known, total.quantile(p)) };
  }
}

/** Whether another population has the same last five years, and some of the same ages. */
function isPeer(other: Surface, surface: Surface): boolean {
  return (
    other.population !== surface.population &&
    other.jumpOff === surface.jumpOff &&
    other.years.length > CHANGES &&
    other.firstAge <= surface.lastAge &&
    other.lastAge >= surface.firstAge
  );
}

function estimate(
  surface: Surface,
  _settings: BoundedSetting,
  { reference }: FitContext,
): Estimation<MyrskylaState> {
  const recent = surface.since(surface.lastYear - CHANGES);
  requireComplete('myrskyla', recent);
  const peers = reference
    .filter((other) => isPeer(other, surface))
    .map((other) => other.withAges(surface.firstAge, surface.lastAge));
  const shocks = [recent, ...peers].flatMap(indexShocks);
  const populations = shocks.length / CHANGES;
  return {
    state: { slopes: slopesOf(recent), indexVariance: populations > 0 ? variance(shocks) : 0 },
    notes: [
      `Each age's slope over ${recent.firstYear}–${recent.lastYear} runs for five years, and then the rate stays.`,
      `All ages share one index, whose variance is from ${populations > 1 ? `${populations} populations` : 'one population alone'}. A rate with no slope has no error, so the intervals are too narrow.`,
    ],
  };
}

export const definition: ModelDefinition<BoundedSetting, MyrskylaState, MyrskylaFit> = {
  name: 'myrskyla',
  about: "Myrskylä et al. (2013): each age's recent slope runs for five more years",
  revision: 2,
  needs: 'rates',
  minimumYears: CHANGES + 1,
  rules: { bounded: BOUNDED_RULE },
  defaults: { bounded: true },
  presets: { paper: { bounded: false } },
  usesReference: () => true,
  estimate,
  assemble: (record) => new MyrskylaFit(record),
  migrate: ({ notes = [], ...record }) =>
    leftUnbounded({
      ...record,
      notes: [...notes, "These are an earlier release's intervals: fit again for the authors'."],
    }),
};

/** Myrskylä, Goldstein and Cheng (2013): each age's recent slope runs for five years, then stops. */
export function myrskyla(options: ModelOptions<BoundedSetting> = {}): Model<MyrskylaFit> {
  return createModel(definition, options);
}
