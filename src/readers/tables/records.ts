// Reads a table's numbers, once its layout is known.
import { InputError } from '../../core/errors.js';
import { listed, quoted } from '../../core/text.js';
import type { Grid } from '../grids/grid.js';
import { OPEN } from '../labels/ages.js';
import { readNumber } from '../labels/numbers.js';
import { COHORT, isOfFathers, plain } from '../labels/vocabulary.js';
import { onlyYearIn, type YearLabel } from '../labels/years.js';
import { TABLE_LIMITS, tooLarge } from '../limits.js';
import { ambiguity, columnWays } from '../messages.js';
import type { LoadOptions } from '../options.js';
import { isAgeHeading, withoutLabel } from './columns.js';
import { chooseDates, type DateChoice } from './dates.js';
import { DecimalMarks } from './decimals.js';
import { explainLayout, explainRows } from './explain.js';
import type { Layout } from './layout.js';
import { requireLevels, settleMeanings } from './meaning.js';
import { MOST_DOUBTS, Rows } from './rows.js';
import { SliceSorter } from './slice-sorter.js';
import {
  cellKey,
  haveFewWomen,
  LOWER,
  UPPER,
  WHOLE,
  yearOfCell,
  type Slice,
  type Summary,
} from './slice.js';
import type { Table } from './traits.js';
import type { ValueColumn } from './value-column.js';

const PROVISIONAL_FLAG = /^(?:[a-z]{0,3}p[a-z]{0,2}|prov.*|prelim.*)$/i;

/** Whether the table's years are the women's years of birth. */
function isByCohort({ keys, across, title }: Layout, options: LoadOptions): boolean {
  if (!across || across === 'ages') return keys.cohort !== undefined && !keys.year;
  if (!keys.age && across === 'years') return false;
  if (options.shape) return options.shape === 'VH';
  const said = plain(title.join(' '));
  return COHORT.test(said) && !/period|calendar/.test(said);
}

class Records {
  readonly rows: Rows;
  readonly slices: SliceSorter;
  readonly decimals = new DecimalMarks();
  readonly byCohort: boolean;
  readonly dates: DateChoice;
  /** The columns that divide the values by birth order. */
  readonly orders: SliceSorter;
  count = 0;
  /** How many cells could not be read, and why the first could not. */
  unread = 0;
  fault?: string;
  readonly #layout: Layout;
  #orderCount = 0;

  constructor(
    table: Table,
    private readonly place: string,
    spaced: boolean,
    options: LoadOptions,
  ) {
    const { title, caption = '' } = (this.#layout = table.layout);
    this.rows = new Rows(this.#layout, place, spaced);
    this.slices = new SliceSorter(table, place);
    this.orders = new SliceSorter(table, place);
    this.byCohort = isByCohort(this.#layout, options);
    this.dates = chooseDates(this.#layout);
    const year =
      options.year ??
      [caption, table.sheet ?? '', title.join(' '), table.file, table.folder]
        .map(onlyYearIn)
        .find(Boolean);
    if (year !== undefined) this.rows.sectionYear = { year };
  }

  read(cells: string[], line: number): void {
    const { rows } = this;
    const layout = this.#layout;
    if (!rows.advance(cells, line)) return;
    if (!rows.summary && rows.doubts.length > 0) this.#blameRows();
    this.slices.enter(cells, rows);
    if (rows.summary) {
      for (const column of rows.values) this.#readSummary(cells, line, column, rows.summary);
      return;
    }
    const flagged = layout.flags.some(({ index }) =>
      PROVISIONAL_FLAG.test(withoutLabel(cells[index] ?? '')),
    );
    for (const column of rows.values) {
      const label = column.year ?? rows.year ?? rows.sectionYear ?? this.#refuseUndated();
      if (!this.dates.isKept(label)) continue;
      const cell = this.#cellOf(cells, line, column, label.year);
      if (cell === undefined) continue;
      const reading = readNumber(cells[column.index] ?? '');
      if (++this.count > TABLE_LIMITS.values)
        throw tooLarge(this.place, TABLE_LIMITS.values, 'numbers');
      const until = this.#endOfPeriod(cells, label);
      const slice = this.slices.of(column, until !== undefined);
      if (!reading) {
        this.#blame(slice, this.#notANumber(cells, line, column));
        continue;
      }
      slice.periods?.set(label.year, until!);
      this.decimals.see(reading, slice, line);
      slice.cells.push(cell);
      slice.values.push(reading.value);
      slice.lines.push(line);
      slice.countedAt ??= label.countedAt;
      if ((label.provisional || reading.provisional || flagged) && reading.value >= 0)
        slice.provisionalYears.add(yearOfCell(cell));
      if (layout.orders && column === layout.values[0]) this.#readOrders(cells, line, cell, slice);
    }
    // The columns of a later header may stand elsewhere.
    if (rows.values !== layout.values) return;
    for (const column of layout.summaries) {
      this.#readSummary(cells, line, column, { kind: column.summary!, label: column.heading });
    }
  }

  #notANumber(cells: readonly string[], line: number, { index, heading }: ValueColumn): string {
    return `${this.place}, line ${line}: ${quoted(cells[index])} under ${quoted(heading)} is not a number. Correct it, or leave the cell empty.`;
  }

  /** Reads a row's numbers by birth order. They have no say in how its total is read. */
  #readOrders(cells: string[], line: number, cell: number, { periods }: Slice): void {
    this.orders.enter(cells, this.rows);
    for (const column of this.#layout.orders!) {
      if (++this.#orderCount > TABLE_LIMITS.values)
        throw tooLarge(this.place, TABLE_LIMITS.values, 'numbers');
      const slice = this.orders.of(column, !!periods);
      const reading = readNumber(cells[column.index] ?? '');
      if (reading) this.decimals.see({ ...reading, proves: undefined }, slice, line);
      else slice.fault ??= this.#notANumber(cells, line, column);
      slice.periods = periods;
      slice.cells.push(cell);
      slice.values.push(reading?.value ?? NaN);
      slice.lines.push(line);
    }
  }

  /** Confines a fault to its population. If it has none, the whole table is refused. */
  #blame(slice: Slice, fault: string): void {
    this.unread++;
    this.fault ??= fault;
    slice.fault ??= fault;
    if (!slice.population) throw new InputError(this.fault);
  }

  /** The table goes on, so the rows that could not be read were not notes. */
  #blameRows(): void {
    const { rows, slices } = this;
    if (rows.doubts.length === MOST_DOUBTS) throw new InputError(rows.doubts[0].fault);
    for (const doubt of rows.doubts.splice(0)) {
      // The other populations have lost no row.
      rows.leftOut.delete(doubt.name);
      slices.enter(doubt.cells, doubt);
      for (const column of rows.values) this.#blame(slices.of(column, false), doubt.fault);
    }
  }

  /** Keeps the table's own TFR or total of a year, by which the reading is checked. */
  #readSummary(
    cells: readonly string[],
    line: number,
    column: ValueColumn,
    summary: Summary,
  ): void {
    const label = column.year ?? this.rows.year ?? this.rows.sectionYear;
    const value = readNumber(cells[column.index] ?? '')?.value ?? NaN;
    if (!label || !(value > 0) || this.byCohort) return;
    const slice = this.slices.of(column, this.#endOfPeriod(cells, label) !== undefined, summary);
    const cell = cellKey(label.year, { from: 0, to: OPEN });
    if (slice.cells.at(-1) === cell) return;
    slice.cells.push(cell);
    slice.values.push(value);
    slice.lines.push(line);
  }

  /** The last year of a row's period, unless it is of one year. */
  #endOfPeriod(cells: readonly string[], { year, until }: YearLabel): number | undefined {
    const { lastYear } = this.#layout.keys;
    const last = lastYear ? this.rows.readYear(cells[lastYear.index])?.year : until;
    return last === year ? undefined : last;
  }

  /** A number's place on the Lexis diagram, if it has one. */
  #cellOf(
    cells: readonly string[],
    line: number,
    column: ValueColumn,
    year: number,
  ): number | undefined {
    const { keys } = this.#layout;
    const cohort =
      keys.cohort && !this.byCohort ? this.rows.readYear(cells[keys.cohort.index]) : undefined;
    const reached = year - (cohort?.year ?? NaN);
    const age = column.age ?? this.rows.age;
    if (!age)
      return reached >= 0 && reached < 120
        ? cellKey(year, { from: reached, to: reached })
        : undefined;
    const bound = age.from || age.to;
    if (!this.byCohort)
      return cellKey(year, age, reached === bound ? LOWER : reached === bound + 1 ? UPPER : WHOLE);
    if (age.from === 0 || age.to === age.from || age.to > 100) return cellKey(year + bound, age);
    throw new InputError(
      `${this.place}, line ${line}: age groups by cohort cannot be put on the Lexis diagram. Give single ages, or calendar years.`,
    );
  }

  #refuseUndated(): never {
    throw ambiguity(
      `${this.place} has no column of years`,
      'add one, or put the year in the title',
      [
        ...columnWays('year', this.#layout.headings.slice(0, 8)),
        { options: { year: 2000 }, when: "with the table's one year", isExample: true },
      ],
    );
  }
}

function noteLayout(
  { keys, across, leftOut = [], title }: Layout,
  options: LoadOptions,
  notes: Set<string>,
): void {
  if (leftOut.length > 0)
    notes.add(`Columns without an age or year were left out: ${listed(leftOut, 3)}.`);
  if (keys.age && !options.columns?.age && !across && !isAgeHeading(keys.age.words)) {
    notes.add(
      `Column ${keys.age.heading ? quoted(keys.age.heading) : keys.age.index + 1} was taken as the age.`,
    );
  }
  if (isOfFathers([keys.age?.heading, ...title].join(' ')))
    notes.add("The ages seem to be fathers', but the models are made for mothers'.");
}

/** What has been made of a file's tables so far. */
export interface ReadingRecord {
  /** What a reader should know of how they were read. */
  notes: Set<string>;
  /** Which rows and columns became what. */
  account: string[];
  /** Some row or column had numbers but no age or year. */
  hasUnread?: boolean;
  /** The numbers in columns for each birth order, beside a column for all births. */
  orderColumns?: Slice[];
}

/** The numbers of a table, its own TFRs and totals among them. */
export function readRecords(
  table: Table,
  grid: Grid,
  place: string,
  options: LoadOptions,
  record: ReadingRecord,
): Slice[] {
  const { layout } = table;
  const { notes, account } = record;
  account.push(...explainLayout(place, layout));
  requireLevels(place, layout, options);
  const records = new Records(table, place, grid.spaced ?? false, options);
  grid.each((cells, line) => records.read(cells, line));
  const { rows, count, unread, fault = rows.doubts[0]?.fault } = records;
  // A table that is mostly unreadable has a wrong column or separator, and no part can be trusted.
  if (fault && (count === 0 || 2 * unread > count)) throw new InputError(fault);
  records.decimals.settle(place, options.decimal, notes);
  if (rows.leftOut.size > 0)
    notes.add(`Rows without an age or year were left out: ${listed(rows.leftOut.keys(), 3)}.`);
  record.hasUnread ||= rows.leftOut.size > 0 || !!layout.leftOut?.length;
  noteLayout(layout, options, notes);

  const { all } = records.slices;
  const isTiny = ({ population }: Slice): boolean =>
    haveFewWomen(all.filter((slice) => slice.population === population));
  const slices = all.filter(
    (slice) =>
      slice.fault ??
      (slice.values.some(Boolean) ||
        (slice.quantity === 'births' && slice.values.includes(0) && isTiny(slice))),
  );
  const hasAges = layout.keys.age || layout.values[0].age;
  record.orderColumns = [...(record.orderColumns ?? []), ...records.orders.all];
  for (const slice of [...slices, ...records.orders.all]) {
    if (records.byCohort) slice.shape = slice.shape === 'VV' ? 'VV' : 'VH';
    else if (!hasAges) slice.shape = 'VV';
  }
  if (records.dates.hasMonths) {
    if (!slices.some(({ quantity }) => quantity === 'exposure'))
      throw new InputError(`${place} is by month: add its months up to years.`);
    notes.add(
      'Of several months in a year, one was taken: June, or else July, January or December.',
    );
  }
  settleMeanings(slices.filter(({ summary }) => !summary));
  account.push(
    ...explainRows(
      slices.filter(({ fault }) => !fault),
      rows.leftOut,
    ),
  );
  return slices;
}
