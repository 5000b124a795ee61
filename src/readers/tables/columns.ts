// What each column holds, judged by its heading and by its first cells.
import { option } from '../../core/option-names.js';
import { listed, quoted } from '../../core/text.js';
import type { GridRow } from '../grids/grid.js';
import { ageReader, isSummaryLabel, type AgeLabel, type AgeReader } from '../labels/ages.js';
import { readNumber } from '../labels/numbers.js';
import * as words from '../labels/vocabulary.js';
import { parseYear } from '../labels/years.js';
import { ambiguity, NoTableError } from '../messages.js';
import type { ColumnRole, ReadOptions } from '../options.js';

/** One column of a table. */
export class Column {
  /** The heading's plain words. Of a corner such as "geo\TIME_PERIOD" or "GEO/TIME", those for the rows. */
  readonly words: string;
  /** The first cells that are not empty, and how often each occurs. */
  readonly sample = new Map<string, number>();
  readonly size: number = 0;
  #ageReader?: AgeReader;

  constructor(
    readonly index: number,
    readonly heading: string,
    body: readonly GridRow[],
  ) {
    this.words = words.plain(heading.replace(/\\.*|(?<=^\w+):.*|(?<=^[A-Z_]+)\/[A-Z_]+$/s, ''));
    for (const { cells } of body) {
      if (!cells[index]) continue;
      this.sample.set(cells[index], (this.sample.get(cells[index]) ?? 0) + 1);
      this.size++;
    }
  }

  /** The share of the first cells that pass a test. */
  share(test: (cell: string) => unknown): number {
    let passed = 0;
    for (const [cell, count] of this.sample) if (test(cell)) passed += count;
    return passed / Math.max(1, this.size);
  }

  /** The ages that a cell of this column stands for. */
  ageOf(cell: string): AgeLabel | undefined {
    this.#ageReader ??= ageReader(this.sample.keys());
    const code = withoutLabel(cell);
    return (
      this.#ageReader(code) ??
      (code === cell ? undefined : this.#ageReader(cell.slice(code.length + 1)))
    );
  }

  get isNumeric(): boolean {
    return this.share(readNumber) > 0.6 && this.share((cell) => /^\p{L}$/u.test(cell)) < 0.5;
  }

  /** Whether the column only numbers the rows, as R and pandas do. */
  get isRowNumber(): boolean {
    return (
      words.ROW_NUMBER.test(this.words) &&
      this.sample.size === this.size &&
      this.share((cell) => /^\d+$/.test(cell)) === 1
    );
  }

  isCalled(heading: string): boolean {
    return (
      this.heading === heading ||
      (this.words !== '' && this.words === words.plain(heading)) ||
      heading === `#${this.index + 1}`
    );
  }
}

/** What the headings of a wide table give. */
export type Across = 'years' | 'ages' | 'both';

/** The columns that say which cell of which population a row is about. */
export interface Keys {
  age?: Column;
  year?: Column;
  /** The last year of a period, as in the Human Fertility Collection. */
  lastYear?: Column;
  cohort?: Column;
  code?: Column;
  name?: Column;
}

/** SDMX can write a code and its label in one cell: "Y15: 15 years". */
export function withoutLabel(cell: string): string {
  return /^[A-Z\d][\w-]*: ?\S/.test(cell) ? cell.slice(0, cell.indexOf(':')) : cell;
}

/** The column that the caller named for a role. */
export function namedColumn(
  columns: readonly Column[],
  role: ColumnRole,
  options: ReadOptions,
): Column | undefined {
  const heading = options.columns?.[role];
  if (heading === undefined) return undefined;
  const column = columns.find((each) => each.isCalled(heading));
  if (column) return column;
  throw new NoTableError(
    `has no column ${quoted(heading)} for ${option('columns', { [role]: heading })}: choose from ${listed(
      columns.map((each) => each.heading || `#${each.index + 1}`),
      12,
    )}.`,
  );
}

const NOT_THE_MOTHERS_AGE = words.anyOf(
  'def*, span, int, father*, pere, padre, vater*, mean, median, child*, gestation*',
);

export function isAgeHeading(heading: string): boolean {
  const text = words.plain(heading);
  if (!words.AGE.test(text) || NOT_THE_MOTHERS_AGE.test(text)) return false;
  return (
    !/specific|spezifisch| by age| par age| per eta| por edad| nach /.test(text) ||
    !words.quantityNamed(heading)
  );
}

export function isYearHeading(heading: string): boolean {
  const text = words.plain(heading).replace(/(?<=year) ?\d$/, '');
  return (
    words.YEAR.test(text) &&
    !words.COHORT.test(text) &&
    !words.AGE.test(text) &&
    !/person|wom[ae]n|freq|mid /.test(text)
  );
}

const yearOf = (cell: string): number => parseYear(withoutLabel(cell))?.year ?? NaN;

/** Without a heading, ages must run without a gap through the main ages of childbearing. */
function looksLikeAges(column: Column): boolean {
  const groups = [...column.sample.keys()].flatMap((cell) => column.ageOf(cell) ?? []);
  const starts = [...new Set(groups.map(({ from }) => from))].filter(
    (age) => age >= 20 && age <= 35,
  );
  const isWhole = column.share((cell) => column.ageOf(cell) || !readNumber(cell)) > 0.95;
  const isRegular =
    starts.length === 16 ||
    (starts.length >= 3 && starts.every((age) => (age - starts[0]) % 5 === 0));
  return isWhole && isRegular;
}

function findAge(columns: readonly Column[]): Column | undefined {
  const fertile = (column: Column): number =>
    column.share((cell) => (column.ageOf(cell)?.to ?? 0) >= 10);
  const byHeading = columns
    .filter((column) => isAgeHeading(column.words))
    .filter(
      (column) =>
        column.share((cell) => column.ageOf(cell) || isSummaryLabel(cell) || !/\d/.test(cell)) >
        0.6,
    );
  const candidates = byHeading.some(
    (column) => column.size > 0 && (fertile(column) > 0 || !column.isNumeric),
  )
    ? byHeading
    : columns
        .filter(
          (column) =>
            !words.quantityNamed(column.heading) || column.index === 0 || !column.isNumeric,
        )
        .filter(looksLikeAges);
  const merit = (column: Column): number =>
    fertile(column) - Number(/ (?:id|end)$/.test(column.words));
  return candidates.toSorted((a, b) => merit(b) - merit(a))[0];
}

/** In a long table, years come again with each age. Counts that look like years do not. */
const neverRepeats = ({ size, sample }: Column): boolean => size > 5 && sample.size === size;

/** "Births in year" and "Source year" are the last choice for the column of years. */
const isAside = ({ heading, words: text }: Column): number =>
  Number(text.includes('source') || words.quantityNamed(heading) !== undefined);

/** A column of "around 1970" or of periods gives way to one of single years. */
const isVague = (column: Column): number =>
  Number(column.share((cell) => /^\d{4}$/.test(cell)) < 0.5);

function findYears(
  columns: readonly Column[],
  options: ReadOptions,
  name: string,
  isLong: boolean,
): Keys {
  const dated = columns.filter((column) => column.share((cell) => yearOf(cell)) > 0.6);
  let cohort = namedColumn(columns, 'cohort', options);
  let year = namedColumn(columns, 'year', options);
  const others = (): Column[] => dated.filter((column) => column !== year && column !== cohort);
  cohort ??= others().find((column) => words.COHORT.test(column.words));
  const ofBirth = others().find((column) => words.YEAR_OF_BIRTH.test(column.words));
  const headed = others().filter((column) => column !== ofBirth && isYearHeading(column.words));
  year ??= headed.sort(
    (a, b) =>
      isAside(a) - isAside(b) ||
      isVague(a) - isVague(b) ||
      Number(b.sample.size > 1) - Number(a.sample.size > 1),
  )[0];
  if (ofBirth && !year && !cohort) {
    // One year's population may give each age's year of birth.
    if (isLong && neverRepeats(ofBirth)) return {};
    throw ambiguity(
      `${name}: ${quoted(ofBirth.heading)} could be the child's or the mother's`,
      'head the column "year" or "cohort"',
      [
        { options: { columns: { year: ofBirth.heading } }, when: "if it is the child's" },
        { options: { columns: { cohort: ofBirth.heading } }, when: "if it is the mother's" },
      ],
    );
  }
  if (year) cohort ??= ofBirth;
  year ??= ofBirth;
  if (!year && !cohort) {
    const plausible = (cell: string): boolean => yearOf(cell) >= 1700 && yearOf(cell) <= 2200;
    year = dated.find(
      (column) =>
        column.share(plausible) > 0.9 &&
        !(isLong && neverRepeats(column)) &&
        (column.index === 0 || !words.quantityNamed(column.heading)),
    );
    // Years that cannot be read are better refused by line than taken for labels.
    year ??= columns.find(
      (column) => column.size > 0 && isYearHeading(column.words) && !looksLikeAges(column),
    );
  }
  const lastYear = /^year ?1$/.test(year?.words ?? '')
    ? dated.find((column) => /^year ?2$/.test(column.words))
    : undefined;
  return { year, cohort, lastYear };
}

function findPlace(columns: readonly Column[], firstKey: number, options: ReadOptions): Keys {
  const given = namedColumn(columns, 'population', options);
  if (given) return { code: given };
  // "Population" is a count where it holds numbers and follows the year and age.
  const labels = columns
    .filter((column) => column.size > 0 || words.PLACE_CODE.test(column.words))
    .filter((column) => !/^pop/.test(column.words) || !column.isNumeric || column.index < firstKey)
    .filter((column) => column.words !== 'name' || column.share(words.quantityNamed) < 0.5);
  const first = (list: RegExp): Column | undefined =>
    labels.find((column) => list.test(column.words.replace(/^by /, '')));
  const name = first(words.PLACE_NAME);
  const code = first(words.PLACE_CODE);
  // One code with many names is that of a country, and the names are those of its parts.
  const isShared = code && name && name.sample.size > 2 * code.sample.size;
  if (code || name) return code && !isShared ? { code, name } : { code: name };
  const region = first(words.REGION);
  return {
    code: region,
    name: labels.find((column) => column !== region && column.words.startsWith(`${region?.words}`)),
  };
}

/** Finds the key columns. `across` is what the table's headings already give. */
export function findKeys(
  name: string,
  columns: readonly Column[],
  options: ReadOptions,
  across?: Across,
): Keys {
  const dates = across && across !== 'ages' ? {} : findYears(columns, options, name, !across);
  const undated = columns.filter((column) => !Object.values(dates).includes(column));
  const age =
    across && across !== 'years'
      ? undefined
      : (namedColumn(columns, 'age', options) ?? findAge(undated));
  const keys: Keys = { ...dates, age };
  if (across === 'years' && !age)
    keys.cohort = columns.find(
      (column) => words.COHORT.test(column.words) || words.YEAR_OF_BIRTH.test(column.words),
    );
  const firstKey = Math.min(
    ...[keys.age, keys.year, keys.cohort].map((column) => column?.index ?? Infinity),
  );
  return {
    ...keys,
    ...findPlace(
      undated.filter((column) => column !== age),
      firstKey,
      options,
    ),
  };
}

/** Of the columns that are neither keys nor values, those that may tell two series apart. */
export function findLabels(others: readonly Column[]): Column[] {
  return others.filter((column) => {
    if (
      words.REMARK.test(column.words) ||
      (words.FLAG.test(column.words) &&
        column.share((cell) => cell.length <= 4 || /^prov|^final/i.test(cell)) === 1)
    )
      return false;
    if (isAgeHeading(column.words) || (isYearHeading(column.words) && column.share(yearOf) > 0.6))
      return false;
    if (column.isNumeric && isSummaryLabel(column.heading)) return false;
    if (column.heading === '' && column.share((cell) => /^[^\p{L}\d]+$/u.test(cell)) === 1)
      return false;
    if (column.isRowNumber || (column.size >= 500 && column.sample.size === column.size))
      return false;
    // Birth orders such as "5+" are neither whole numbers nor words.
    if (
      words.BIRTH_ORDER.test(column.words) &&
      column.share((cell) => /^\d\d? ?[+\p{L}]/u.test(cell)) > 0
    )
      return true;
    return (
      !column.isNumeric ||
      (column.sample.size <= 20 && column.share((cell) => /^(?:\d+|\D+)$/.test(cell)) === 1)
    );
  });
}
