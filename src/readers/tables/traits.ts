// What a table's title, headings, labels and file name say about its numbers.
import type { Shape } from '../../demography/shape.js';
import { hfdName, isNamedHfd } from '../files/hfd-names.js';
import * as words from '../labels/vocabulary.js';
import { countedAt } from '../labels/years.js';
import { knownIdentity } from '../populations.js';
import { withoutLabel } from './columns.js';
import type { Layout } from './layout.js';
import { meaningInWords, type Meaning } from './meaning.js';
import type { Traits } from './slice.js';
import type { ValueColumn } from './value-column.js';

/** A publisher whose files are recognised. */
export type Publisher = 'HFD' | 'HFC' | 'Eurostat' | 'WPP';

/** A table and what is known of it before its rows are read. */
export interface Table {
  file: string;
  /** The name of the folder that holds the file, if it is just a year. */
  folder: string;
  sheet?: string;
  layout: Layout;
  publisher?: Publisher;
  /** An age label, if all of them say what the numbers are. */
  tellingAge?: string;
}

/** Recognises a publisher's file by its headings, its title or its name. */
export function publisherOf(
  file: string,
  { headings, title, labels }: Layout,
): Publisher | undefined {
  const has = (pattern: RegExp): boolean => headings.some((heading) => pattern.test(heading));
  const said = [
    ...title,
    ...labels.flatMap((column) => [...column.sample.keys()].slice(0, 1)),
  ].join('\n');
  if (has(/^RefCode$/i) && has(/^AgeDef$/i)) return 'HFC';
  if (has(/^AgeGrp(?:Start)?$/i) && has(/^(?:Variant|LocID|ISO3_code)$/i)) return 'WPP';
  if (has(/^Variant$/) && has(/^LocID$/) && has(/^TFR$/)) return 'WPP';
  if (has(/^Variant$/) && has(/^ISO3 Alpha-code$/)) return 'WPP';
  if (/\bESTAT\b/.test(said) || has(/^geo\\time/i) || (has(/^geo\b/) && has(/^TIME_PERIOD/)))
    return 'Eurostat';
  const isHfd = /^Last modified/m.test(said) && /Lexis|birth order/.test(said);
  return isHfd || isNamedHfd(file) ? 'HFD' : undefined;
}

/** The date of a "Last modified" line, as year-month-day. */
export function releaseOf({ title }: Layout): string | undefined {
  const text = title.join('\n');
  const [, day, month, year] = /Last modified:?,? (\d\d)[/.](\d\d)[/.](\d{4})/i.exec(text) ?? [];
  return year ? `${year}-${month}-${day}` : /Last modified:?,? (\d{4}-\d\d-\d\d)/i.exec(text)?.[1];
}

/** The population of a table that has no column for it, where its name or title gives one. */
export function populationOf({ file, sheet, layout }: Table): string | undefined {
  const code = hfdName(file)?.population;
  if (code) return code;
  // Short words such as "and" or "per" are ISO codes too, so only names count here.
  const phrases = [
    sheet ?? '',
    ...layout.title.slice(0, 12).flatMap((line) => line.split(/[,;:()]| [-–] /, 8)),
  ];
  const names = new Set(
    phrases
      .map((phrase) => phrase.trim())
      .filter((phrase) => /^\p{Lu}(?:\D{3,40}|[A-Z]{2})$/u.test(phrase) && knownIdentity(phrase)),
  );
  return names.size === 1 ? [...names][0] : undefined;
}

/** The shape that a value of an age-definition column stands for. */
export function shapeNamed(text: string): Shape | undefined {
  const said = words.plain(text);
  if (said === 'vh') return 'VH';
  if (words.AGE_REACHED.test(said)) return 'VV';
  return words.AGE_COMPLETED.test(said) ? 'RR' : undefined;
}

function shapeOf({ file, layout, publisher }: Table, labels: Traits['labels']): Shape | undefined {
  for (const [heading, label] of labels) {
    if (words.AGE_DEFINITION.test(words.plain(heading.replace(/:.*/s, ''))))
      return shapeNamed(label);
  }
  const said =
    shapeNamed(layout.keys.age?.heading ?? '') ??
    shapeNamed(layout.title.join(' ').replace(/31 december/i, ''));
  const named = hfdName(file)?.shape;
  if (said ?? (named && named !== 'TR')) return said ?? (named as Shape);
  return publisher === 'WPP' || (publisher === 'HFD' && !layout.keys.cohort) ? 'RR' : undefined;
}

function sexOf(texts: readonly string[]): Traits['sex'] {
  const said = texts.map((text) => words.sexNamed(withoutLabel(text)) ?? words.sexNamed(text));
  return said.includes('female') ? 'female' : said.find(Boolean);
}

/** "Mother's age on 31 December", but not "by age, year ending 31 December". */
function isAgeAtYearEnd(text: string): boolean {
  const before = /((?:\S+ ){1,3})(?:on|at|op|am|au|al) 31 (?:de[cz]|dic|12)/.exec(
    words.plain(text),
  );
  return before !== null && words.AGE.test(before[1]) && words.MOTHER.test(words.plain(text));
}

/** The day on which a table was made is not the day on which its women were counted. */
const DATE_OF_ISSUE = /\b(?:modified|updated?|extracted|published|released?|mise à jour)\b.*/i;

/** An age label that names rates or births, if all do: "Fertility rate, ages 15 to 19". */
export function tellingAgeOf({ keys: { age } }: Layout): string | undefined {
  const labels = [...(age?.sample.keys() ?? [])].filter((label) => age!.ageOf(label));
  const said = labels.map(words.quantityNamed);
  const isTelling = said[0] && said[0] !== 'exposure' && said.every((each) => each === said[0]);
  return isTelling ? labels[0] : undefined;
}

function meaningOf(
  { file, layout, publisher }: Table,
  column: ValueColumn,
  indicators: readonly string[],
): Meaning {
  const own = layout.across ? indicators : [column.heading, ...indicators];
  const meaning = meaningInWords(column, own, layout, file.replace(/\..*/, ''));
  if (column.besideExposure && meaning.quantity !== 'births') meaning.quantity = undefined;
  if (column.sex) meaning.quantity ??= 'exposure';
  if (publisher === 'HFD' && /^total$/i.test(column.heading)) meaning.quantity ??= 'births';
  return meaning;
}

/** The traits of a column's numbers in the rows that have these labels. */
export function traitsOf(
  table: Table,
  column: ValueColumn,
  labels: Traits['labels'],
): Omit<Traits, 'population' | 'name'> {
  const { file, layout, publisher } = table;
  const indicators = [...labels]
    .filter(([heading]) => words.INDICATOR.test(words.plain(heading)))
    .map(([, label]) => label)
    .reverse()
    .concat(table.tellingAge ?? []);
  const own = layout.across ? indicators : [column.heading, ...indicators];
  const all = [...own, ...layout.title, file];
  const { quantity, orRates } = meaningOf(table, column, indicators);
  // In a table of several quantities, a title's "thousands" may be about any of them.
  const unitTexts = layout.across || layout.values.length === 1 || column.sex ? all : own;
  return {
    quantity,
    orRates,
    besideExposure: column.besideExposure,
    sex:
      sexOf([column.heading, ...[...labels.values()].filter((label) => label.length > 1)]) ??
      sexOf(layout.title) ??
      sexOf([file.replace(/\..*/, '')]),
    shape:
      (quantity !== 'exposure' && all.some(isAgeAtYearEnd) ? 'VV' : undefined) ??
      shapeOf(table, labels),
    per: publisher === 'WPP' ? 1000 : all.map(words.statedPer).find(Boolean),
    inThousands: publisher === 'WPP' || unitTexts.some(words.inThousands),
    countedAt: [...all, layout.keys.year?.heading ?? '']
      .map((text) => countedAt(text.replace(DATE_OF_ISSUE, '')))
      .find(Boolean),
    labels,
  };
}
