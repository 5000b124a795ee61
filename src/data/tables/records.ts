// Reads a table's rows, once its layout is known.
import { InputError } from '../../core/errors.js';
import { isFilled, type Grid } from '../grids/grid.js';
import { isSummaryLabel, parseAge, type AgeGroup } from '../labels/ages.js';
import { isNumber, readNumber } from '../labels/numbers.js';
import { COHORT, plain } from '../labels/vocabulary.js';
import { onlyYearIn, parseYear, type YearLabel } from '../labels/years.js';
import { TABLE_LIMITS, tooLarge } from '../limits.js';
import { listed, oneLine, quoted } from '../messages.js';
import type { LoadOptions } from '../options.js';
import { isAgeHeading, isYearHeading, withoutLabel, type Column } from './columns.js';
import { DecimalMarks } from './decimals.js';
import type { Layout, ValueColumn } from './layout.js';
import { cellKey, LOWER, UPPER, WHOLE, type Slice } from './slice.js';
import { Slices } from './slices.js';
import type { Table } from './traits.js';
import { axisOf } from './wide.js';

const PROVISIONAL_FLAG = /^(?:[a-z]{0,3}p[a-z]{0,2}|prov.*|prelim.*)$/i;
const REMEMBERED_LABELS = 10_000;

/** A parser of labels that remembers its answers, since a table repeats few labels many times. */
function remembering<Parsed>(
  parse: (label: string) => Parsed | undefined,
): (label: string) => Parsed | undefined {
  const known = new Map<string, Parsed | null>();
  return (label) => {
    let parsed = known.get(label);
    if (parsed === undefined) {
      parsed = parse(withoutLabel(label)) ?? null;
      if (known.size < REMEMBERED_LABELS) known.set(label, parsed);
    }
    return parsed ?? undefined;
  };
}

/** Whether the table's years are the women's years of birth. */
function isByCohort({ keys, across, title }: Layout, options: LoadOptions): boolean {
  if (across !== 'years' || !keys.age)
    return keys.cohort !== undefined && !keys.year && across !== 'years';
  if (options.shape) return options.shape === 'VH';
  const said = plain(title.join(' '));
  return COHORT.test(said) && !/period|calendar/.test(said);
}

class RowReader {
  readonly slices: Slices;
  readonly decimals = new DecimalMarks();
  /** Labels of rows that had numbers but no age or year. */
  readonly leftOut = new Set<string>();
  readonly severalYears = new Set<string>();
  readonly byCohort: boolean;
  count = 0;
  private readonly layout: Layout;
  private readonly age = remembering(parseAge);
  private readonly year = remembering(parseYear);
  private readonly carried: number[];
  private values: ValueColumn[];
  private previous: string[] = [];
  private section = '';
  private sectionYear?: YearLabel;
  /** A row that could not be read. It is a fault if the table goes on, and a note if not. */
  private doubt?: InputError;

  constructor(
    table: Table,
    private readonly place: string,
    private readonly spaced: boolean,
    options: LoadOptions,
  ) {
    const { keys, title, caption = '', values } = (this.layout = table.layout);
    this.slices = new Slices(table, place);
    this.values = values;
    this.byCohort = isByCohort(this.layout, options);
    this.carried = [...this.slices.columns, keys.year, keys.cohort, keys.age].flatMap(
      (column) => column?.index ?? [],
    );
    const said = [caption, table.sheet ?? '', title.join(' '), table.file]
      .map(onlyYearIn)
      .find(Boolean);
    const year = options.year ?? said;
    this.sectionYear = year === undefined ? undefined : { year };
  }

  read(cells: string[], line: number): void {
    if (line <= this.layout.headerLine || (cells[0].startsWith('#') && !this.hasNumbers(cells)))
      return;
    const { keys } = this.layout;
    if (this.readsAsHeader(cells)) return;
    this.fillMergedCells(cells);
    const age = keys.age && this.age(cells[keys.age.index] ?? '');
    const dated = keys.year ?? (this.byCohort || !keys.age ? keys.cohort : undefined);
    const year = dated && this.year(cells[dated.index] ?? '');
    const unread = keys.age && !age ? keys.age : dated && !year ? dated : undefined;
    if (unread || cells.length === 1 || (!keys.age && !dated && !this.hasNumbers(cells)))
      return this.readOther(cells, line, unread);
    if (this.doubt) throw this.doubt;
    this.requireWidth(cells, line);
    this.previous = cells;
    this.slices.enter(cells, this.section);
    for (const column of this.values) this.readValue(cells, line, column, age, year);
  }

  private readValue(
    cells: string[],
    line: number,
    column: ValueColumn,
    rowAge?: AgeGroup,
    rowYear?: YearLabel,
  ): void {
    const { keys, flags } = this.layout;
    const label = column.year ?? rowYear ?? this.sectionYear ?? this.noYear();
    if (
      label.several ||
      (keys.lastYear && this.year(cells[keys.lastYear.index] ?? '')?.year !== label.year)
    ) {
      if (this.severalYears.size < 100) this.severalYears.add(String(label.year));
      return;
    }
    const text = cells[column.index] ?? '';
    const reading = readNumber(text);
    if (!reading) {
      throw new InputError(
        `${this.place}, line ${line}: ${quoted(text)} under ${quoted(column.heading)} is not a number. Correct it, or leave the cell empty.`,
      );
    }
    const cohort =
      keys.cohort && !this.byCohort ? this.year(cells[keys.cohort.index] ?? '')?.year : undefined;
    let age = column.age ?? rowAge;
    const reached = label.year - (cohort ?? NaN);
    if (!age && !(reached >= 0 && reached < 120)) return;
    age ??= { from: reached, to: reached };
    const bound = age.from || age.to;
    const part = reached === bound ? LOWER : reached === bound + 1 ? UPPER : WHOLE;
    const year = this.byCohort ? label.year + bound : label.year;
    if (this.byCohort && age.from > 0 && age.to > age.from && age.to < 100) {
      throw new InputError(
        `${this.place}, line ${line}: age groups by cohort cannot be put on the Lexis diagram. Give single ages, or calendar years.`,
      );
    }
    const slice = this.slices.of(column);
    if (++this.count > TABLE_LIMITS.values)
      throw tooLarge(this.place, TABLE_LIMITS.values, 'numbers');
    this.decimals.see(reading, slice, line);
    slice.cells.push(cellKey(year, age, part));
    slice.values.push(reading.value);
    slice.lines.push(line);
    slice.countedAt ??= label.countedAt;
    const flagged =
      flags.length > 0 &&
      flags.some(({ index }) => PROVISIONAL_FLAG.test(withoutLabel(cells[index] ?? '')));
    if ((label.provisional || reading.provisional || flagged) && reading.value >= 0)
      slice.provisionalYears.add(year);
  }

  private noYear(): never {
    throw new InputError(
      `${this.place} has no column of years: name it with --column year=HEADING, or give the table's one year with --year.`,
    );
  }

  private hasNumbers(cells: readonly string[]): boolean {
    return this.values.some(({ index }) => isNumber(cells[index] ?? ''));
  }

  /** A label that stands once for several rows, as merged cells and pivot tables leave it. */
  private fillMergedCells(cells: string[]): void {
    const { year, age } = this.layout.keys;
    const first = cells.findIndex(isFilled);
    const isRow = first === 0 ? cells[year?.index ?? -1] === '' : this.carried.includes(first);
    if (
      !isRow ||
      (first > 0 &&
        cells.filter(isFilled).length === 1 &&
        !this.age(cells[first]) &&
        !this.year(cells[first]))
    )
      return;
    for (const index of this.carried) {
      if (
        cells[index] === '' &&
        (index < first || (index === year?.index && cells[age?.index ?? -1]))
      )
        cells[index] = this.previous[index] ?? '';
    }
  }

  /** A wide table may go on below with other years or ages across. */
  private readsAsHeader(cells: string[]): boolean {
    const { across, keys, headings } = this.layout;
    const key = keys.age ?? keys.year ?? keys.cohort;
    if (!across || !key) return false;
    const label = cells[key.index] ?? '';
    if (
      /\d/.test(label) ||
      (label !== headings[key.index] &&
        label !== '' &&
        !isAgeHeading(label) &&
        !isYearHeading(label)) ||
      isSummaryLabel(label)
    )
      return false;
    const axis = axisOf(
      this.spaced && cells.length < headings.length && headings[0] === '' ? ['', ...cells] : cells,
    );
    if (axis?.across !== across) return false;
    const before = new Map(this.values.map((column) => [column.index, column.subheading]));
    this.values = axis.columns.map((column) => ({
      ...column,
      subheading: before.get(column.index),
    }));
    this.doubt = undefined;
    return true;
  }

  private requireWidth(cells: readonly string[], line: number): void {
    const width = this.layout.across
      ? Math.max(this.values.at(-1)!.index + 1, this.layout.headings.length)
      : this.layout.headings.length;
    const isShort =
      (this.spaced && cells.length <= this.values.at(-1)!.index) ||
      (this.spaced && !this.layout.across && cells.length < width);
    if (!isShort && !(cells.length > width && cells.slice(width).some(isNumber))) return;
    const fix = this.spaced
      ? 'Write "." for a missing value, and put labels with spaces in quotes'
      : 'Put numbers and labels that hold the separator in quotes';
    throw new InputError(
      `${this.place}, line ${line}: ${cells.length} cells stand under ${width} headings. ${fix}.`,
    );
  }

  /** A total, a note, a section's title, a header again or a row with a faulty label. */
  private readOther(cells: string[], line: number, unread?: Column): void {
    const filled = cells.filter(isFilled);
    const label = cells[unread?.index ?? 0] ?? '';
    const { headings, keys, across } = this.layout;
    if (filled.length === 1 || (this.spaced && !this.hasNumbers(cells)))
      return this.readSection(filled.join(' '), cells);
    if (!this.hasNumbers(cells)) {
      const isHeader =
        !across &&
        cells.some(isAgeHeading) &&
        cells.filter((cell) => headings.includes(cell) && cell).length > 1;
      if (isHeader && cells.some((cell, i) => cell !== (headings[i] ?? ''))) {
        throw new InputError(
          `${this.place}, line ${line}: a second table starts, with other columns. Put each table in a file or sheet of its own.`,
        );
      }
      if (!isHeader && cells.some((cell, i) => cell && i === keys.year?.index && this.year(cell)))
        this.previous = cells;
      return;
    }
    // A total row often carries the labels that the rows below it leave out.
    if (unread === keys.age)
      this.previous = cells.map((cell, i) => (i === unread?.index ? '' : cell));
    if (
      isSummaryLabel(label) ||
      (cells.slice(0, unread?.index).some(isSummaryLabel) && label === '')
    )
      return;
    if (this.leftOut.size < 100) this.leftOut.add(label ? quoted(label) : `line ${line}`);
    if (!/\d/.test(label) && (unread === keys.age || across)) return;
    const kind = unread === keys.age ? 'an age, such as 15, 15-19 or 50+' : 'a year, such as 2020';
    this.doubt ??= new InputError(
      `${this.place}, line ${line}: ${quoted(label)} is not ${kind}. Correct it, or remove the row.`,
    );
  }

  private readSection(text: string, cells: string[]): void {
    const { keys } = this.layout;
    const index = cells.findIndex(isFilled);
    const year =
      this.year(text) ??
      (text.length < 80 && onlyYearIn(text) ? { year: onlyYearIn(text)! } : undefined);
    const isKey =
      index === keys.year?.index ? year : index === keys.code?.index && index !== keys.age?.index;
    if (isKey && !this.spaced) this.previous = Object.assign([...this.previous], { [index]: text });
    else if (year && !keys.year && this.layout.across !== 'years') this.sectionYear = year;
    else if (!this.age(text) && /\p{L}/u.test(text)) this.section = oneLine(text.slice(0, 200));
  }

  finish(): void {
    if (this.count > 0) return;
    if (this.severalYears.size > 0)
      throw new InputError(
        `${this.place} is by periods of several years: give a table by single years.`,
      );
    if (this.doubt) throw this.doubt;
  }
}

/** The numbers of a table. What a reader should know of how they were read is added to `notes`. */
export function readRecords(
  table: Table,
  grid: Grid,
  place: string,
  options: LoadOptions,
  notes: Set<string>,
): Slice[] {
  const reader = new RowReader(table, place, grid.spaced ?? false, options);
  grid.each((cells, line) => reader.read(cells, line));
  reader.finish();
  reader.decimals.settle(place, options.decimal, notes);
  const { keys, across } = table.layout;
  if (reader.leftOut.size > 0)
    notes.add(`Rows without an age or year were left out: ${listed(reader.leftOut, 3)}.`);
  if (reader.severalYears.size > 0)
    notes.add(
      `Periods of several years were left out: those from ${listed(reader.severalYears, 3)}.`,
    );
  if (keys.age && !options.columns?.age && !across && !isAgeHeading(keys.age.words)) {
    notes.add(
      `Column ${keys.age.heading ? quoted(keys.age.heading) : keys.age.index + 1} was taken as the age.`,
    );
  }
  for (const slice of reader.slices.all) {
    if (reader.byCohort) slice.shape = slice.shape === 'VV' ? 'VV' : 'VH';
    else if (!keys.age && across !== 'ages') slice.shape = 'VV';
  }
  return reader.slices.all.filter((slice) => slice.values.some((value) => value > 0 || value < 0));
}
