// Reads a table's numbers, once its layout is known.
import { InputError } from '../../core/errors.js';
import { option } from '../../core/option-names.js';
import { listed, quoted } from '../../core/text.js';
import type { Grid } from '../grids/grid.js';
import { readNumber } from '../labels/numbers.js';
import {
  COHORT,
  FATHER,
  isOfOtherEvents,
  MOTHER,
  plain,
  quantityNamed,
  SHARES,
} from '../labels/vocabulary.js';
import { onlyYearIn, parseYear, type YearLabel } from '../labels/years.js';
import { TABLE_LIMITS, tooLarge } from '../limits.js';
import { NoTableError, yearRuns } from '../messages.js';
import type { LoadOptions } from '../options.js';
import { isAgeHeading, withoutLabel } from './columns.js';
import { DecimalMarks } from './decimals.js';
import type { Layout } from './layout.js';
import { Rows } from './rows.js';
import { SliceSorter } from './slice-sorter.js';
import { cellKey, LOWER, UPPER, WHOLE, yearOfCell, type Slice } from './slice.js';
import type { Table } from './traits.js';
import type { ValueColumn } from './value-column.js';

const PROVISIONAL_FLAG = /^(?:[a-z]{0,3}p[a-z]{0,2}|prov.*|prelim.*)$/i;

/** Whether the table's years are the women's years of birth. */
function isByCohort({ keys, across, title }: Layout, options: LoadOptions): boolean {
  if (across !== 'years') return keys.cohort !== undefined && !keys.year;
  if (!keys.age) return false;
  if (options.shape) return options.shape === 'VH';
  const said = plain(title.join(' '));
  return COHORT.test(said) && !/period|calendar/.test(said);
}

/**
 * Whether people are counted on "1 January" and again later in the same year. Dates in figures do
 * not count, since they may be the months of births.
 */
function isCountedOften({ keys }: Layout): boolean {
  const dates = [...(keys.year?.sample.keys() ?? [])].flatMap((cell) => parseYear(cell) ?? []);
  const starts = new Set(
    dates.flatMap(({ year, countedAt, rest }) => (rest && countedAt === 'start' ? year : [])),
  );
  return dates.some(({ year, countedAt, rest }) => rest && !countedAt && starts.has(year));
}

class Records {
  readonly rows: Rows;
  readonly slices: SliceSorter;
  readonly decimals = new DecimalMarks();
  /** The first years of periods of several years, which are left out. */
  readonly periods = new Set<number>();
  readonly byCohort: boolean;
  private readonly countedOften: boolean;
  count = 0;
  private readonly layout: Layout;

  constructor(
    table: Table,
    private readonly place: string,
    spaced: boolean,
    options: LoadOptions,
  ) {
    const { title, caption = '' } = (this.layout = table.layout);
    this.rows = new Rows(this.layout, place, spaced);
    this.slices = new SliceSorter(table, place);
    this.byCohort = isByCohort(this.layout, options);
    this.countedOften = isCountedOften(this.layout);
    const year =
      options.year ??
      [caption, table.sheet ?? '', title.join(' '), table.file].map(onlyYearIn).find(Boolean);
    if (year !== undefined) this.rows.sectionYear = { year };
  }

  read(cells: string[], line: number): void {
    if (!this.rows.advance(cells, line)) return;
    if (this.countedOften && this.rows.year?.countedAt !== 'start') return;
    this.slices.enter(cells, this.rows.section);
    const flagged = this.layout.flags.some(({ index }) =>
      PROVISIONAL_FLAG.test(withoutLabel(cells[index] ?? '')),
    );
    for (const column of this.rows.values) {
      const label = column.year ?? this.rows.year ?? this.rows.sectionYear ?? this.refuseUndated();
      const cell = this.cellOf(cells, line, column, label);
      if (cell === undefined) continue;
      const reading = readNumber(cells[column.index] ?? '') ?? this.refuseText(cells, line, column);
      if (++this.count > TABLE_LIMITS.values)
        throw tooLarge(this.place, TABLE_LIMITS.values, 'numbers');
      const slice = this.slices.of(column);
      this.decimals.see(reading, slice, line);
      slice.cells.push(cell);
      slice.values.push(reading.value);
      slice.lines.push(line);
      slice.countedAt ??= label.countedAt;
      if ((label.provisional || reading.provisional || flagged) && reading.value >= 0)
        slice.provisionalYears.add(yearOfCell(cell));
    }
  }

  /** A number's place on the Lexis diagram, if it has one. */
  private cellOf(
    cells: readonly string[],
    line: number,
    column: ValueColumn,
    { year, several }: YearLabel,
  ): number | undefined {
    const { keys } = this.layout;
    if (
      several ||
      (keys.lastYear && this.rows.readYear(cells[keys.lastYear.index])?.year !== year)
    ) {
      this.periods.add(year);
      return undefined;
    }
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

  private refuseUndated(): never {
    throw new InputError(
      `${this.place} has no column of years: name it with ${option('columns', { year: 'HEADING' })}, or give the table's one year with ${option('year')}.`,
    );
  }

  private refuseText(
    cells: readonly string[],
    line: number,
    { index, heading }: ValueColumn,
  ): never {
    throw new InputError(
      `${this.place}, line ${line}: ${quoted(cells[index])} under ${quoted(heading)} is not a number. Correct it, or leave the cell empty.`,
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
  const said = plain([keys.age?.heading, ...title].join(' '));
  if (FATHER.test(said) && !MOTHER.test(said))
    notes.add("The ages seem to be fathers', but the models are made for mothers'.");
}

/** Shares, running totals and death rates could pass for rates, so a title that speaks of them needs the caller's word. */
function requireLevels(place: string, { title, values }: Layout, options: LoadOptions): void {
  if (options.values || options.per || values.some(({ quantity }) => quantity)) return;
  const shares = title.slice(0, 3).find((text) => SHARES.test(plain(text)));
  const isOther = isOfOtherEvents(title.join(' ')) && quantityNamed(title.join(' ')) !== 'exposure';
  const line = shares ?? (isOther ? title.slice(0, 3).find(isOfOtherEvents) : undefined);
  if (!line) return;
  throw new NoTableError(
    `${place} seems to hold ${shares ? 'shares or running totals' : 'events other than births'} (${quoted(line)}): if it holds rates or births after all, say so with ${option('values')}.`,
  );
}

/** The numbers of a table. What a reader should know of how they were read is added to `notes`. */
export function readRecords(
  table: Table,
  grid: Grid,
  place: string,
  options: LoadOptions,
  notes: Set<string>,
): Slice[] {
  requireLevels(place, table.layout, options);
  const records = new Records(table, place, grid.spaced ?? false, options);
  grid.each((cells, line) => records.read(cells, line));
  const { rows, periods, count, slices } = records;
  if (count === 0 && periods.size > 0)
    throw new InputError(`${place} is by periods of several years: give a table by single years.`);
  if (count === 0 && rows.doubt) throw rows.doubt;
  records.decimals.settle(place, options.decimal, notes);
  const { keys, across } = table.layout;
  if (rows.leftOut.size > 0)
    notes.add(`Rows without an age or year were left out: ${listed(rows.leftOut, 3)}.`);
  if (periods.size > 0)
    notes.add(`Periods of several years were left out: those from ${yearRuns(periods)}.`);
  noteLayout(table.layout, options, notes);
  for (const slice of slices.all) {
    if (records.byCohort) slice.shape = slice.shape === 'VV' ? 'VV' : 'VH';
    else if (!keys.age && across !== 'ages') slice.shape = 'VV';
  }
  return slices.all.filter((slice) => slice.values.some((value) => value > 0 || value < 0));
}
