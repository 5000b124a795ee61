// Follows a table down its rows: merged cells, sections, totals, notes and headers that come again.
import { InputError } from '../../core/errors.js';
import { oneLine, quoted } from '../../core/text.js';
import { isFilled } from '../grids/grid.js';
import { ageLabel, isSummaryLabel, parseAge, summaryNamed, type AgeLabel } from '../labels/ages.js';
import { isNumber } from '../labels/numbers.js';
import { plain, quantityNamed } from '../labels/vocabulary.js';
import { onlyYearIn, parseYear, type YearLabel } from '../labels/years.js';
import { isAgeHeading, isYearHeading, withoutLabel, type Column } from './columns.js';
import type { Layout } from './layout.js';
import type { RowContext } from './slice-sorter.js';
import type { Summary } from './slice.js';
import type { ValueColumn } from './value-column.js';
import { axisOf, isLookalike } from './wide.js';

const REMEMBERED_LABELS = 10_000;
const MOST_NOTED = 100;
/** So many unreadable rows on end are the fault of the table, and not of a population. */
export const MOST_DOUBTS = 10_000;

/** A row that could not be read, and why. */
interface Doubt extends RowContext {
  cells: string[];
  fault: string;
  /** Its entry among the rows that were left out. */
  name: string;
}

/** A parser of labels that remembers its answers, since a table repeats few labels many times. */
function remembering<Parsed>(
  parse: (label: string) => Parsed | undefined,
): (label?: string) => Parsed | undefined {
  const known = new Map<string, Parsed | null>();
  return (label = '') => {
    let parsed = known.get(label);
    if (parsed === undefined) {
      parsed = parse(label) ?? null;
      if (known.size < REMEMBERED_LABELS) known.set(label, parsed);
    }
    return parsed ?? undefined;
  };
}

/** Whether some age stands in two labels with different words. */
function repeatsAges(column: Column): boolean {
  const ages = [...column.sample.keys()].flatMap((cell) => column.ageOf(cell) ?? []);
  const count = (name: (age: AgeLabel) => string): number => new Set(ages.map(name)).size;
  return count((age) => `${ageLabel(age)} ${age.rest}`) > count(ageLabel);
}

/** Whether a lone label is an age, and not a title with a footnote such as "Japan26". */
const isJustAge = (label: string): boolean => !!parseAge(label) && !/\p{L}{4}\d\d?$/u.test(label);

/** Tells a table's rows of data from its other rows, and keeps what those say about the data below. */
export class Rows implements RowContext {
  readonly #readAge = remembering((label) => this.layout.keys.age?.ageOf(label));
  readonly readYear = remembering((label) => parseYear(withoutLabel(label)));
  /** The current row's own age and year. */
  age?: AgeLabel;
  year?: YearLabel;
  /** The current row has no age, but the table's own TFR or total. */
  summary?: Summary;
  /** The current columns of numbers. */
  values: readonly ValueColumn[];
  /** The last title within the table, and the year that one gave. */
  section = '';
  sectionYear?: YearLabel;
  block = 1;
  series = '';
  /** Labels of rows that had numbers but no age or year, with the first line of each. */
  readonly leftOut = new Map<string, number>();
  /** The latest rows that could not be read. They are faults if the table goes on, and notes if not. */
  doubts: Doubt[] = [];
  /** The column that dates a row. */
  readonly #dated?: Column;
  /** The columns whose labels may stand once for several rows. */
  readonly #carried: number[];
  #previous: string[] = [];
  /** The labels of the rows of this block. */
  readonly #seen = new Set<string>();
  #lastDataLine = 0;
  /** The last row with numbers whose label names a quantity, which may head the rows below it. */
  #lead?: { label: string; line: number };
  /** One age has several labels, so their other words tell series apart. */
  readonly #hasSeries: boolean;

  constructor(
    private readonly layout: Layout,
    private readonly place: string,
    private readonly spaced: boolean,
  ) {
    const { keys, labels, values } = layout;
    this.values = values;
    this.#hasSeries = keys.age !== undefined && repeatsAges(keys.age);
    this.#dated = keys.year ?? keys.cohort;
    this.#carried = [...Object.values(keys), ...labels].flatMap((column) => column?.index ?? []);
  }

  /** Takes the next row, fills its merged cells and says whether it is a row of data or a summary. */
  advance(cells: string[], line: number): boolean {
    const { keys, headerLine } = this.layout;
    if (line <= headerLine || (cells[0].startsWith('#') && !this.#hasNumbers(cells))) return false;
    this.summary = undefined;
    if (this.#takeHeader(cells)) return false;
    this.#fillMergedCells(cells);
    this.age = keys.age && this.#readAge(cells[keys.age.index]);
    this.year = this.#dated && this.#yearIn(cells[this.#dated.index]);
    this.series = this.#hasSeries ? (this.age?.rest ?? '') : '';
    const unread = keys.age && !this.age ? keys.age : this.year ? undefined : this.#dated;
    const isLone = !cells[this.values[0].index] && cells.filter(isFilled).length === 1;
    if (unread || isLone || (!keys.age && !this.#dated && !this.#hasNumbers(cells))) {
      this.#takeOther(cells, line, unread);
      return this.summary !== undefined;
    }
    this.#checkWidth(cells, line);
    if (this.layout.across) this.#countBlocks(cells, line);
    this.#previous = cells;
    return true;
  }

  /** "20121" after 2013 is 2012 with a footnote whose raised digit was lost. */
  #yearIn(label = ''): YearLabel | undefined {
    const year = this.readYear(label);
    if (year || this.layout.across !== 'ages' || !/^\d{5}$/.test(label)) return year;
    const cut = Math.floor(Number(label) / 10);
    const neighbours = [cut - 1, cut + 1].map(String);
    const { sample } = this.#dated!;
    return !sample.has(String(cut)) && neighbours.some((each) => sample.has(each))
      ? { year: cut }
      : undefined;
  }

  /** A new block starts where, after a break, a row has the labels of an earlier one. */
  #countBlocks(cells: readonly string[], line: number): void {
    const name = [this.section, ...this.#carried.map((index) => cells[index])].join('\n');
    if (line > this.#lastDataLine + 1 && this.#seen.has(name)) {
      this.#seen.clear();
      if (this.#lead?.line === line - 1) this.section = this.#lead.label;
      else this.block++;
      return this.#countBlocks(cells, line);
    }
    this.#seen.add(name);
    this.#lastDataLine = line;
  }

  #hasNumbers(cells: readonly string[]): boolean {
    return this.values.some(({ index }) => isNumber(cells[index] ?? ''));
  }

  /** Merged cells and pivot tables leave the first labels of a row empty. */
  #fillMergedCells(cells: string[]): void {
    const { year, age } = this.layout.keys;
    const first = cells.findIndex(isFilled);
    if (first === 0 ? cells[year?.index ?? -1] !== '' : !this.#carried.includes(first)) return;
    const isLoneTitle = cells.findLastIndex(isFilled) === first && !isJustAge(cells[first]);
    if (isLoneTitle) return;
    for (const index of this.#carried) {
      const isMerged = index < first || (index === year?.index && cells[age?.index ?? -1]);
      if (isMerged && cells[index] === '') cells[index] = this.#previous[index] ?? '';
    }
  }

  /** A wide table may go on below with other years or ages across. */
  #takeHeader(cells: string[]): boolean {
    const { across, keys, headings } = this.layout;
    const key = keys.age ?? this.#dated;
    if (!across || !key) return false;
    const row =
      this.spaced && headings[0] === '' && axisOf(cells)?.columns[0].index === 0
        ? ['', ...cells]
        : cells;
    const label = row[key.index] ?? '';
    if (/\d/.test(label) || isSummaryLabel(label)) return false;
    const axis = axisOf(row);
    if (axis?.across !== across) return false;
    const isCorner =
      label !== '' &&
      (label === headings[key.index] || isAgeHeading(label) || isYearHeading(label));
    const couldBeHeader = label === '' || (across === 'years' && axis.columns.length > 2);
    if (
      !isCorner &&
      (!couldBeHeader || isLookalike(axis, [], { across, columns: [...this.values] }))
    )
      return false;
    const before = new Map(this.values.map((column) => [column.index, column.subheading]));
    this.values = axis.columns.map((column) => ({
      ...column,
      subheading: before.get(column.index),
    }));
    this.doubts = [];
    return true;
  }

  #doubt(cells: string[], line: number, what: string, name = ''): void {
    const { section, block, series, doubts } = this;
    if (doubts.length < MOST_DOUBTS)
      doubts.push({
        section,
        block,
        series,
        cells,
        name,
        fault: `${this.place}, line ${line}: ${what}.`,
      });
  }

  #checkWidth(cells: string[], line: number): void {
    const { across, headings } = this.layout;
    const needed = this.values.at(-1)!.index + 1;
    const width = Math.max(needed, headings.length);
    const isShort = this.spaced && cells.length < (across ? needed : width);
    if (!isShort && !(cells.length > width && cells.slice(width).some(isNumber))) return;
    const fix = this.spaced
      ? 'Write "." for a missing value, and put labels with spaces in quotes'
      : 'Put numbers and labels that hold the separator in quotes';
    this.#doubt(cells, line, `${cells.length} cells stand under ${width} headings. ${fix}`);
  }

  /** A section's title, a note, a header again, a total or a row with a faulty label. */
  #takeOther(cells: string[], line: number, unread?: Column): void {
    const { keys, across } = this.layout;
    const hasNumbers = this.#hasNumbers(cells);
    if (!hasNumbers && !across) this.#requireSameHeader(cells, line);
    // A block may be headed by a name and its value, as in "Sex:", "Female".
    if (
      cells.filter(isFilled).length === 1 ||
      (!hasNumbers && (this.spaced || /\p{L} *:$/u.test(cells[0])))
    )
      return this.#takeSection(cells);
    // A total row often carries the labels that the rows below it leave out.
    if (unread === keys.age && (hasNumbers || this.year))
      this.#previous = cells.map((cell, i) => (i === unread?.index ? '' : cell));
    const label = cells[unread?.index ?? 0] ?? '';
    if (!hasNumbers) return;
    const kind =
      unread === keys.age && (this.year || !this.#dated) ? summaryNamed(label) : undefined;
    if (kind) this.summary = { kind, label: oneLine(label) };
    if (kind !== 'tfr' && quantityNamed(label)) this.#lead = { label: oneLine(label), line };
    if ((label ? [label] : cells.slice(0, unread?.index)).some(isSummaryLabel)) return;
    const name = label ? quoted(label) : `line ${line}`;
    if (this.leftOut.size < MOST_NOTED && !this.leftOut.has(name)) this.leftOut.set(name, line);
    // A label in words is that of another series, even if it has a number such as "per 1,000".
    const isWords = !/\d/.test(label) || plain(label).split(' ').length > 3;
    if (isWords && (unread === keys.age || across)) return;
    const wanted =
      unread === keys.age ? 'an age, such as 15, 15-19 or 50+' : 'a year, such as 2020';
    this.#doubt(
      cells,
      line,
      `${quoted(label)} is not ${wanted}. Correct it, or remove the row`,
      name,
    );
    // Merged cells below it are of its population, and not of the one before.
    this.#previous = cells.map((cell, i) => (i === unread?.index ? this.#previous[i] : cell));
  }

  #requireSameHeader(cells: readonly string[], line: number): void {
    const [own, first] = [cells, this.layout.headings].map((row) => row.filter(isFilled));
    const isHeader = own.filter((cell) => first.includes(cell)).length > 1;
    if (!isHeader || own.join('\n') === first.join('\n')) return;
    throw new InputError(
      `${this.place}, line ${line}: a second table starts, with other columns. Put each table in a file or sheet of its own.`,
    );
  }

  #takeSection(cells: readonly string[]): void {
    const { keys, across } = this.layout;
    const [index, text] = [cells.findIndex(isFilled), cells.filter(isFilled).join(' ')];
    const named = onlyYearIn(text);
    const year = this.readYear(text) ?? (named ? { year: named } : undefined);
    const isLabel =
      index === keys.year?.index
        ? year
        : index !== keys.age?.index && this.#carried.includes(index);
    if (isLabel && !this.spaced)
      this.#previous = Object.assign([...this.#previous], { [index]: text });
    if (year && !keys.year && (!across || across === 'ages')) this.sectionYear = year;
    else if (!isJustAge(text) && /\p{L}/u.test(text)) this.section = oneLine(text.slice(0, 200));
  }
}
