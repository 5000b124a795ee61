import type { Random } from '../../numerics/random.js';
import { dot, range, sum } from '../../numerics/vectors.js';

/** The most past forecasts that are used: the latest. */
const MOST_ORIGINS = 30;
/** The longest horizon whose errors are measured. */
const LONGEST_SPAN = 15;
/** An origin whose TFR was more than this many times the last one's made errors of another size. */
const LIKE_LEVEL = 2;

/**
 * The errors that frozen rates made in a population's own past, on the scale of √rate. A draw is a
 * sum of those error surfaces with normal weights, so it has their mean square at each horizon and
 * their correlation over ages and years. Past `span` years, independent stretches are chained.
 */
export class PastErrors {
  /** The horizons that were measured. */
  readonly span: number;
  /** For each origin, its errors by horizon and age, over the root of that horizon's count. */
  private readonly surfaces: Float64Array[];

  /**
   * `roots` holds complete schedules of `width` ages, year by year. With `rescaled`, the errors from
   * years of far higher fertility shrink in proportion, so that a past fall cannot run on to zero.
   */
  constructor(
    roots: Float64Array,
    private readonly width: number,
    rescaled: boolean,
  ) {
    const last = roots.length / width - 1;
    const first = Math.max(0, last - MOST_ORIGINS);
    this.span = Math.min(LONGEST_SPAN, Math.ceil((last - first) / 2));
    const tfrIn = (year: number): number => {
      const schedule = roots.subarray(year * width, (year + 1) * width);
      return dot(schedule, schedule);
    };
    this.surfaces = range(first, last - 1).map((origin) => {
      const ratio = (LIKE_LEVEL * tfrIn(last)) / tfrIn(origin);
      const scale = rescaled && ratio > 0 && ratio < 1 ? Math.sqrt(ratio) : 1;
      return new Float64Array(Math.min(this.span, last - origin) * width).map((_, cell) => {
        const h = Math.floor(cell / width) + 1;
        const error = roots[(origin + 1) * width + cell] - roots[origin * width + (cell % width)];
        return (scale * error) / Math.sqrt(last - first - h + 1);
      });
    });
  }

  /** The standard deviation at horizon `h` of the age in column `column`. */
  spread(h: number, column: number): number {
    const meanSquare = (step: number): number =>
      sum(this.surfaces.map((errors) => (errors[(step - 1) * this.width + column] ?? 0) ** 2));
    const stretches = Math.floor((h - 1) / this.span);
    return Math.sqrt(stretches * meanSquare(this.span) + meanSquare(h - stretches * this.span));
  }

  /** Fills `path`, which must hold zeros, with one draw of errors by horizon and age. */
  draw(path: Float64Array, random: Random): void {
    const { width, span } = this;
    for (let start = 0; start < path.length; start += span * width) {
      const stretch = path.subarray(start, start + span * width);
      for (const errors of this.surfaces) {
        const weight = random.normal();
        const cells = Math.min(errors.length, stretch.length);
        for (let cell = 0; cell < cells; cell++) stretch[cell] += weight * errors[cell];
      }
      if (start === 0) continue;
      for (let cell = 0; cell < stretch.length; cell++) {
        stretch[cell] += path[start - width + (cell % width)];
      }
    }
  }
}
