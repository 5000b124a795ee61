// A region's draws. They are made again from its seed whenever they are needed, so that only one
// region's are held at a time. A first pass over all regions finds what makes them add up.
import { Forecast } from '../../demography/forecast.js';
import { Surface, type SurfaceData } from '../../demography/surface.js';
import { Random, STREAMS } from '../../numerics/random.js';
import { recordedGroups } from './ages.js';
import { STATE } from './filter.js';
import { RatioPath, type FittedRatio } from './ratio-path.js';
import { Shocks } from './shocks.js';
import type { Share } from './women.js';

/** Some numbers in every draw, and at the point forecast. */
export interface Drawn {
  draws: Float64Array;
  point: Float64Array;
}

/** What all regions' draws are made from, as plain data. */
export interface Plan {
  model: string;
  seed: number;
  /** The whole's rates. */
  rates: Drawn;
  /** The whole's women. Absent unless births are forecast. */
  women?: Drawn;
  /** Whether the regions' births are scaled to the whole's. */
  addsUp: boolean;
}

/** What one region's draws are made from, as plain data. */
export interface Region {
  observed: SurfaceData;
  fitted: FittedRatio;
  /** The point forecast of its ratio to the whole, at each cell of the forecast. */
  ratios: Float64Array;
  /** What its drawn ratios are multiplied by in each cell, to centre them on that forecast. */
  factors: Float64Array;
  /** The women that its noise implies at each age, where births are not made to add up. */
  noiseWomen: Float64Array;
  /** Absent unless births are forecast. */
  share?: Share;
}

/**
 * The sums over regions of the Poisson births, and of the shares of the women, in each cell of each
 * draw.
 */
export interface Tally {
  births: Float64Array;
  shares: Float64Array;
}

/** The tally of no regions. It has no cells unless births are forecast. */
export function emptyTally({ women }: Plan): Tally {
  const cells = women?.draws.length ?? 0;
  return { births: new Float64Array(cells), shares: new Float64Array(cells) };
}

/** Draws the regions of one forecast of the whole. */
export class Sampler {
  private readonly shocks: Shocks;
  /**
   * What the regions' ratios multiply in each cell of each draw: the whole's births, or else its
   * rate.
   */
  private readonly base: Float64Array;

  constructor(private readonly plan: Plan) {
    const { seed, rates, women, addsUp } = plan;
    this.shocks = new Shocks(new Random(seed, STREAMS.regions));
    this.base = addsUp ? rates.draws.map((rate, cell) => rate * women!.draws[cell]) : rates.draws;
  }

  /** The first pass, which every region must go through where births are forecast. */
  addTo({ births, shares }: Tally, region: Region): void {
    const { central } = region.share!;
    this.eachYear(region, (born, start, first, growth) => {
      for (let age = 0; age < born.length; age++) {
        births[start + age] += born[age];
        shares[start + age] += central[first + age] * growth;
      }
    });
  }

  /**
   * A region's forecast, whose draws are written into `rates`, and its yearly births if there are
   * women.
   */
  draw(region: Region, tally: Tally, rates: Float64Array): { forecast: Forecast; births?: Drawn } {
    const { model, addsUp, women, rates: whole } = this.plan;
    const { share, noiseWomen, ratios } = region;
    const width = noiseWomen.length;
    const central = share?.central ?? new Float64Array(ratios.length);
    const yearly = new Float64Array(rates.length / width);

    this.eachYear(region, (born, start, first, growth) => {
      let total = 0;
      for (let age = 0, cell = start; age < width; age++, cell++) {
        const ofWomen = women ? (central[first + age] * growth) / tally.shares[cell] : 0;
        if (addsUp) {
          const all = tally.births[cell];
          // If no region drew a birth, the whole's few are shared out as they are expected.
          const ofBirths = all > 0 ? born[age] / all : central[first + age] * ratios[first + age];
          rates[cell] = (whole.draws[cell] * ofBirths) / ofWomen;
        } else rates[cell] = born[age] / noiseWomen[age];
        if (women) total += rates[cell] * ofWomen * women.draws[cell];
      }
      yearly[start / width] = total;
    });

    const point = whole.point.map((rate, cell) => rate * ratios[cell]);
    const horizon = point.length / width;
    const observed = new Surface(region.observed);
    const forecast = new Forecast({ model, observed, horizon, draws: rates, point });
    if (!women) return { forecast };
    const births = { draws: yearly, point: new Float64Array(horizon) };
    point.forEach((rate, cell) => {
      births.point[Math.floor(cell / width)] += rate * central[cell] * women.point[cell];
    });
    return { forecast, births };
  }

  /**
   * Draws a region's Poisson births by age, before any scaling, and shows each year of each draw
   * to `visit`. That also gets the year's first cell in the draws and in the point forecast, and
   * the factor by which the region's share of the women is off the central one.
   */
  private eachYear(
    region: Region,
    visit: (born: Float64Array, start: number, first: number, growth: number) => void,
  ): void {
    const { shocks, base } = this;
    const { seed, addsUp } = this.plan;
    const { share, noiseWomen, factors } = region;
    const { normals } = shocks;
    const observed = new Surface(region.observed);
    const width = observed.ages.length;
    const path = new RatioPath(region.fitted, observed.ages);
    const code = Array.from(observed.population, (letter) => letter.codePointAt(0)!);
    const random = new Random(seed, STREAMS.regions, ...code);
    const ends = Int32Array.from(recordedGroups(observed), ({ to }) => to + 1 - observed.firstAge);
    const weights = factors.map(
      (factor, cell) => factor * (addsUp ? share!.central[cell] : noiseWomen[cell % width]),
    );
    const born = new Float64Array(width);

    const drawSurface = (start: number): void => {
      path.start(random);
      const drift = random.normal();
      for (let year = 0, first = 0, moved = 0; first < weights.length; year++, first += width) {
        const at = shocks.start(random);
        if (share && year >= share.givenYears) moved += share.error * (drift + normals[at]);
        const growth = Math.exp(moved);
        path.step(normals, at + 1, born, addsUp ? growth : 1);
        for (let age = 0; age < width; age++)
          born[age] *= weights[first + age] * base[start + first + age];
        shocks.record(born, ends, path.rough, at + 1 + STATE);
        visit(born, start + first, first, growth);
      }
    };
    for (let start = 0; start < base.length; start += weights.length) drawSurface(start);
  }
}
