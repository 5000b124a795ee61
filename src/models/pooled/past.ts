// A surface as the model reads it: each year's TFR and schedule, and how noisy they are.
import type { Surface } from '../../demography/surface.js';
import { mean, range, sum } from '../../numerics/vectors.js';
import { filledRates } from '../shared/gaps.js';
import { historyOf, YEARS_READ, type History } from './ages/history.js';
import { commonSchedules, NEEDED_AGES, withObservedAges, type Schedule } from './ages/schedules.js';
import { denoisedLevels, type LevelHistory } from './level/history.js';
import { noiseOfGroups, noiseOfSeries, noiseOfSingleAges } from './noise.js';
import { subregionOf } from './subregions.js';

/** A TFR counts as at least this, so that a year with no births has a logarithm. */
const LEAST_TFR = 0.05;

/** One population's past. A position `t` counts its years from 0. */
export class Past {
  readonly surface: Surface;
  /** Whether each year has the ages that the model needs. */
  readonly observed: boolean[];
  /** Each year's rates, with gaps filled in. There are none if the data have only TFRs. */
  readonly schedules: Schedule[];
  readonly logTfrs: number[];
  readonly subregion: number;
  private readonly noises: number[] = [];

  constructor(given: Surface) {
    const surface = (this.surface = withObservedAges(given));
    const { tfrOnly } = surface.source;
    const needed = tfrOnly ? surface.ages : range(NEEDED_AGES.first, NEEDED_AGES.last);
    this.observed = surface.years.map((year) => needed.every((age) => surface.has(year, age)));
    this.schedules = tfrOnly ? [] : commonSchedules(surface);
    const tfrs = tfrOnly ? [...filledRates('pooled', surface)] : this.schedules.map(sum);
    this.logTfrs = tfrs.map((tfr) => Math.log(Math.max(LEAST_TFR, tfr)));
    this.subregion = subregionOf(surface);
  }

  /** The pasts of those populations that have a rate at each of their ages. */
  static ofEach(surfaces: readonly Surface[]): Past[] {
    return surfaces
      .map(withObservedAges)
      .filter((each) => each.ages.every((age) => each.years.some((year) => each.has(year, age))))
      .map((surface) => new Past(surface));
  }

  /** Whether the `count` years to `t`, and the next, were all observed. */
  isFollowed(t: number, count: number): boolean {
    const span = this.observed.slice(Math.max(0, t + 1 - count), t + 2);
    return span.length > count && span.every(Boolean);
  }

  /** The last years of √rate, as they were known at `t`. */
  agesAt(t: number): History {
    return historyOf(this.schedules.slice(0, t + 1), this.noiseAt(t));
  }

  /** The last years of log TFR, as they were known at `t`. */
  levelAt(t: number): LevelHistory {
    const recent = this.logTfrs.slice(Math.max(0, t + 1 - YEARS_READ), t + 1);
    // With W women at each age, Var(√rate) = 1 / 4W and Var(log TFR) = 1 / (W × TFR).
    const noise = this.surface.source.tfrOnly
      ? noiseOfSeries(this.logTfrs.slice(0, t + 1))
      : (2 * this.noiseAt(t)) / Math.exp(mean(recent) / 2);
    return { logTfrs: denoisedLevels(recent, noise), noise, subregion: this.subregion };
  }

  /** The sd of the noise in √rate: what the rates show, and no less than the counts call for. */
  private noiseAt(t: number): number {
    const measure = this.surface.source.split ? noiseOfGroups : noiseOfSingleAges;
    return (this.noises[t] ??= Math.max(
      measure(this.schedules.slice(Math.max(0, t + 1 - YEARS_READ), t + 1)),
      this.noiseOfCounts(t),
    ));
  }

  private noiseOfCounts(t: number): number {
    const { surface } = this;
    const { births, exposure, rates } = surface;
    const cells = range(NEEDED_AGES.first, NEEDED_AGES.last)
      .filter((age) => surface.has(surface.years[t], age))
      .map((age) => surface.index(surface.years[t], age));
    const total = (grid: Float64Array): number => sum(cells.map((cell) => grid[cell]));
    const women = exposure
      ? total(exposure) / cells.length
      : births && total(births) / total(rates);
    return women && women > 0 ? 1 / (2 * Math.sqrt(women)) : 0;
  }
}
