// The age pattern of the UN's projections, after Ševčíková et al. (2016).
import { InputError } from '../../core/errors.js';
import { meanAgeOf } from '../../demography/measures.js';
import type { Surface } from '../../demography/surface.js';
import { sum } from '../../numerics/vectors.js';
import { BOUNDED_RULE, leftUnbounded, type BoundedSetting } from '../framework/bounded.js';
import type { FitContext, ModelDefinition } from '../framework/definition.js';
import { Fit, type Estimation, type Projection, type ProjectionRequest } from '../framework/fit.js';
import { createModel, type Model } from '../framework/model.js';
import { requireComplete } from '../framework/requirements.js';
import type { ModelOptions, SettingValue } from '../framework/settings.js';
import { isWholeYear } from '../shared/gaps.js';
import { asShares } from '../shared/shares.js';
import { globalPattern } from './global-pattern.js';
import { patternPath, type SevcikovaPatterns } from './pattern.js';
import { drawTfrPath, tfrVolatility } from './tfr-paths.js';

/** Settings of {@link sevcikova}. */
export interface SevcikovaSettings extends BoundedSetting {
  /** The years over which the population's own change is measured. Default 15. */
  trendYears: number;
  /** How many late-childbearing populations make the global pattern. Default 9. */
  populations: number;
  /** The median that the TFR returns to. Default 1.85. */
  longRunTfr: number;
}

/** What {@link sevcikova} keeps. */
export interface SevcikovaState {
  /** @internal */
  patterns: SevcikovaPatterns;
  /** @internal The yearly sd of ln TFR. */
  volatility: number;
}

/** A population's age pattern on its way to a global one. */
export class SevcikovaFit extends Fit<SevcikovaSettings, SevcikovaState> {
  protected override facts(): Record<string, SettingValue> {
    const { firstAge, shape, lastYear } = this.surface;
    const { patterns, volatility } = this.state;
    return {
      [`mean age in ${lastYear}`]: meanAgeOf(patterns.last, firstAge, shape),
      "the global pattern's mean age": meanAgeOf(patterns.global, firstAge, shape),
      'yearly sd of ln TFR': volatility,
    };
  }

  protected project({ horizon, draws: count, random }: ProjectionRequest): Projection {
    const { surface, settings } = this;
    const { patterns, volatility } = this.state;
    const last = sum(surface.schedule(surface.lastYear));
    const process = { last, longRun: settings.longRunTfr, volatility };
    const draws = new Float64Array(count * horizon * surface.ages.length);
    const pathsByArrival: Float64Array[][] = [];
    for (let cell = 0; cell < draws.length;) {
      const { tfr, arrival } = drawTfrPath(process, horizon, random);
      const path = (pathsByArrival[arrival] ??= patternPath(patterns, arrival, horizon));
      path.forEach((shares, h) => {
        for (let a = 0; a < shares.length; a++) draws[cell++] = tfr[h] * shares[a];
      });
    }
    return { draws };
  }
}

function sharesIn(surface: Surface, year: number): Float64Array {
  requireComplete(
    'sevcikova',
    surface.since(year).until(year + surface.jumpOff - surface.lastYear),
  );
  if (sum(surface.schedule(year)) > 0) return asShares(surface.schedule(year));
  throw new InputError(
    `sevcikova needs the age pattern of ${year}, but ${surface.population} has no births then: choose another jump-off or trendYears.`,
  );
}

function estimate(
  surface: Surface,
  settings: SevcikovaSettings,
  { reference }: FitContext,
): Estimation<SevcikovaState> {
  const { lastYear } = surface;
  const last = sharesIn(surface, lastYear);
  const tfr = surface.tfr();
  const wanted = Math.max(surface.firstYear, lastYear - settings.trendYears);
  const earlierYear =
    surface.years.find((year) => year >= wanted && year < lastYear && isWholeYear(surface, year)) ??
    wanted;
  const earlier = sharesIn(surface, earlierYear);
  const { shares: global, note, warning } = globalPattern(surface, reference, settings.populations);
  const patterns = { earlier, trendYears: lastYear - earlierYear, last, global };
  return {
    state: { patterns, volatility: tfrVolatility(tfr) },
    warnings: warning ? [warning] : [],
    notes: [
      `The population's own change is that of ${earlierYear}–${lastYear}. ${note}`,
      `An autoregression of the TFR towards ${settings.longRunTfr} stands in for the UN's trajectories. This is not the output of bayesPop.`,
    ],
  };
}

export const definition: ModelDefinition<SevcikovaSettings, SevcikovaState, SevcikovaFit> = {
  name: 'sevcikova',
  about: "Ševčíková et al.: the UN's age pattern, which converges to a global one",
  needs: 'rates',
  minimumYears: 6,
  rules: {
    trendYears: { about: "years of the population's own change", range: [5, 50], whole: true },
    populations: { about: 'populations in the global pattern', range: [1, 100], whole: true },
    longRunTfr: { about: 'the median that the TFR returns to', range: [0.5, 8] },
    bounded: BOUNDED_RULE,
  },
  defaults: { trendYears: 15, populations: 9, longRunTfr: 1.85, bounded: true },
  presets: { paper: { bounded: false } },
  usesReference: () => true,
  estimate,
  assemble: (record) => new SevcikovaFit(record),
  migrate: leftUnbounded,
};

/**
 * The method of Ševčíková et al. (2016), which the UN's projections use: the age pattern continues
 * its own change at first, and converges to that of late-childbearing, low-fertility populations.
 */
export function sevcikova(options: ModelOptions<SevcikovaSettings> = {}): Model<SevcikovaFit> {
  return createModel(definition, options);
}
