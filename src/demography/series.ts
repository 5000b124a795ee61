import { InputError } from '../core/errors.js';
import { Table, Tabular } from '../core/table.js';
import { MEASURE_TITLES, type Measure } from './measures.js';

/** What a measure runs along. */
export type Axis = 'year' | 'cohort' | 'age';

/** An observed measure, by year or by cohort. Those that missing cells hide are left out. */
export class Series extends Tabular {
  /** Whether it runs over years or cohorts. */
  readonly axis: Axis;
  /** The years, cohorts or ages. */
  readonly index: readonly number[];
  /** The measure at each entry of the index. */
  readonly values: readonly number[];

  constructor(
    /** What is measured. */
    readonly measure: Measure,
    /** The population, as titles name it. */
    readonly label: string,
    points: readonly { at: number; value: number }[],
  ) {
    super();
    const known = points.filter((point) => !Number.isNaN(point.value));
    this.axis = /^(?:completed|childless|progression)/.test(measure) ? 'cohort' : 'year';
    this.index = known.map((point) => point.at);
    this.values = known.map((point) => point.value);
  }

  /** The value for one year or cohort. */
  at(key: number): number {
    return this.values[positionOf(this, key)];
  }

  toTable(): Table {
    const rows = this.index.map((key, i) => ({ [this.axis]: key, [this.measure]: this.values[i] }));
    const caption = `${MEASURE_TITLES[this.measure]}: ${this.label}`;
    return new Table(rows, { caption, maxRows: 10 });
  }
}

/** Where `key` stands in a measure's index. Throws if it is not there. */
export function positionOf(
  measure: { label: string; axis: Axis; index: readonly number[] },
  key: number,
): number {
  const { label, axis, index } = measure;
  const position = index.indexOf(key);
  if (position >= 0) return position;
  const advice =
    index.length > 0
      ? `choose one with no missing cell from ${index[0]} to ${index.at(-1)}`
      : 'use more years, or a longer horizon';
  throw new InputError(`${label} has no value for ${axis} ${key}: ${advice}.`);
}
