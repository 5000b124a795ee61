import { InputError } from '../../core/errors.js';
import { midAge } from '../../demography/shape.js';
import { Posterior, type PosteriorData } from '../../mcmc/posterior.js';
import { Random, STREAMS } from '../../numerics/random.js';
import { mean, range } from '../../numerics/vectors.js';
import {
  checkForecastOptions,
  Fit,
  type ForecastOptions,
  type Projection,
  type ProjectionRequest,
} from '../framework/fit.js';
import type { SettingValue } from '../framework/settings.js';
import { asShares } from '../shared/shares.js';
import { skewNormalShares } from './curves.js';
import type { SkewedProcessYear } from './draws.js';
import { fixedPriorFuture } from './fixed/future.js';
import { learntPriorFuture } from './learnt/future.js';
import { MisfitWalk, type SkewedProcessMisfit } from './learnt/misfit.js';
import { priorOnlyNote } from './prior-only.js';
import { settingsToShow, type SkewedProcessSettings } from './settings.js';

/** What {@link skewedProcess} keeps. */
export interface SkewedProcessState {
  /** @internal The first year that was fitted. */
  firstYear: number;
  /** @internal */
  posterior: PosteriorData;
  /** @internal Under learnt priors: what the curves leave unexplained. */
  misfit?: SkewedProcessMisfit;
  /** @internal With a tempo effect: the mean of each fitted year's nearest curve. */
  meanAges?: number[];
}

/**
 * A skewed process. Its parameters, `mean_age[2014]` among them, take each age as labelled, as the
 * paper does. Forecasts and the fit's table add the half year to completed ages.
 */
export class SkewedProcessFit extends Fit<Required<SkewedProcessSettings>, SkewedProcessState> {
  override get posterior(): Posterior {
    return new Posterior(this.state.posterior);
  }

  /** Draws of the curve and the TFR: each a list over the fitted years and then the years ahead. */
  paths(options: ForecastOptions = {}): SkewedProcessYear[][] {
    const { horizon, draws } = checkForecastOptions(options, this.surface.ages.length);
    const random = new Random(options.seed ?? this.seed, STREAMS.skewedProcessPaths);
    return [...this.drawPaths({ horizon, draws, random })];
  }

  protected override shownSettings(): [string, SettingValue][] {
    return settingsToShow(this.settings);
  }

  protected override facts(): Record<string, SettingValue> {
    const { shape, lastYear } = this.surface;
    const average = (name: string): number => mean(this.posterior.draws(name));
    const facts = [this.state.firstYear, lastYear].flatMap((year) => [
      [`the curve's mean age in ${year}`, midAge(shape, average(`mean_age[${year}]`))],
      [`skewness α in ${year}`, average(`skewness[${year}]`)],
    ]);
    if (this.settings.tempo) facts.push(['tempo effect β', average('tempo_effect')]);
    return Object.fromEntries(facts);
  }

  protected project(request: ProjectionRequest): Projection {
    const { ages } = this.surface;
    const { misfit } = this.state;
    const draws = new Float64Array(request.draws * request.horizon * ages.length);
    let cell = 0;
    for (const path of this.drawPaths(request)) {
      const walk = misfit && new MisfitWalk(misfit, request.random);
      for (const year of path.slice(-request.horizon)) {
        const smooth = skewNormalShares(ages, year);
        const shares = walk ? withMisfit(smooth, walk.next()) : smooth;
        // Equation 5.1: a rate is the TFR times the age's share.
        for (let a = 0; a < ages.length; a++) draws[cell++] = year.tfr * shares[a];
      }
    }
    const { settings, state } = this;
    const notes = settings.priorOnly ? [priorOnlyNote(settings, state.firstYear)] : [];
    if (settings.priors === 'fixed')
      notes.push('The TFR is frozen: only the age pattern is forecast.');
    return { draws, notes };
  }

  /** Continues posterior draws that are spread evenly over the chains. */
  private *drawPaths({ horizon, draws, random }: ProjectionRequest): Iterable<SkewedProcessYear[]> {
    const { surface, settings, posterior } = this;
    const { firstYear, meanAges } = this.state;
    const continued =
      settings.priors === 'learnt'
        ? learntPriorFuture(
            range(firstYear, surface.lastYear),
            horizon,
            settings.clusters,
            meanAges,
          )
        : fixedPriorFuture(surface.since(firstYear), settings, horizon);
    for (let i = 0; i < draws; i++) {
      const path = continued(posterior.draw(Math.floor((i * posterior.drawCount) / draws)), random);
      const wild = path.find(({ scale, tfr }) => !(scale > 0 && scale + tfr < Infinity));
      if (wild) {
        throw new InputError(
          `The priors of skewed-process are so wide that a draw for ${wild.year} overflows: give smaller sds, or a smaller priorSpread.`,
        );
      }
      yield path;
    }
  }
}

function withMisfit(shares: Float64Array, misfit: Float64Array): Float64Array {
  for (let a = 0; a < shares.length; a++) {
    shares[a] = Math.max(0, Math.sqrt(shares[a]) + misfit[a]) ** 2;
  }
  return asShares(shares);
}
