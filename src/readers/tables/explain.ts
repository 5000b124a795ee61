// Says in words which of a table's rows and columns became what.
import { listed, quoted } from '../../core/text.js';
import { ageLabel } from '../labels/ages.js';
import { yearRuns } from '../messages.js';
import type { Column } from './columns.js';
import type { Layout } from './layout.js';
import type { Slice } from './slice.js';
import type { ValueColumn } from './value-column.js';

const MOST_SHOWN = 12;
const QUANTITY_NAMES = { rates: 'rates', births: 'births', exposure: 'women' };
const SUMMARY_NAMES = { tfr: 'TFR', total: 'total' };

function nameOf({ index, heading }: Pick<ValueColumn, 'index' | 'heading'>): string {
  return `Column ${index + 1}${heading ? `, ${quoted(heading)},` : ''}`;
}

/** Some different labels, each with what it was read as. */
function examples(pairs: readonly (readonly [label: string, meaning: string])[]): string {
  const all = [...new Map(pairs)].map(([label, meaning]) =>
    label === meaning ? label : `${quoted(label)} as ${meaning}`,
  );
  return (all.length > 4 ? [...all.slice(0, 2), '…', ...all.slice(-2)] : all).join(', ');
}

function agesIn(column: Column): string {
  return examples(
    [...column.sample.keys()].flatMap((cell) => {
      const age = column.ageOf(cell);
      return age ? [[cell, ageLabel(age)] as const] : [];
    }),
  );
}

function valueLines({ across, values }: Layout): string[] {
  if (!across) return values.map((column) => `${nameOf(column)} has numbers.`);
  const years = values.flatMap(({ year }) => year?.year ?? []);
  const ages = values.flatMap(({ age, heading }) =>
    age ? [[heading, ageLabel(age)] as const] : [],
  );
  const by = [
    years.length > 0 && `the years ${yearRuns(years)}`,
    ages.length > 0 && `the ages ${examples(ages)}`,
  ];
  const span = `Columns ${values[0].index + 1} to ${values.at(-1)!.index + 1}`;
  return [`${span} have numbers, for ${by.filter(Boolean).join(' and ')}.`];
}

/** The part that each column of a table plays. */
export function explainLayout(place: string, layout: Layout): string[] {
  const {
    keys,
    title,
    headings,
    headerLine,
    values,
    summaries,
    labels,
    flags,
    orders = [],
  } = layout;
  const parts: [Column | undefined, string][] = [
    [keys.code, 'names the population'],
    [keys.name, "gives the population's full name"],
    [keys.year, 'gives the years'],
    [keys.lastYear, "gives each period's last year"],
    [keys.cohort, "gives the mothers' years of birth"],
    [keys.age, `gives the ages: ${keys.age && agesIn(keys.age)}`],
    ...labels
      .filter(({ sample }) => sample.size > 1)
      .map((column): [Column, string] => [
        column,
        `tells series apart: ${listed(column.sample.keys(), 4)}`,
      ]),
    ...flags.map((column): [Column, string] => [column, 'marks provisional numbers']),
  ];
  const used = new Set(
    [...parts.map(([column]) => column), ...values, ...summaries, ...orders].map(
      (column) => column?.index,
    ),
  );
  const unused = headings.flatMap((heading, index) =>
    heading && !used.has(index) ? `${index + 1} (${quoted(heading)})` : [],
  );
  const lines = [
    ...title.slice(0, 6).map((line) => `The title has ${quoted(line)}.`),
    headings.some(Boolean) ? `The header ends on line ${headerLine}.` : 'There is no header.',
    ...parts
      .toSorted(([a], [b]) => (a?.index ?? 0) - (b?.index ?? 0))
      .flatMap(([column, part]) => (column ? `${nameOf(column)} ${part}.` : [])),
    ...valueLines(layout),
  ];
  if (orders.length > 0)
    lines.push(
      `These columns give the birth orders: ${listed(
        orders.map(({ heading }) => heading),
        MOST_SHOWN,
      )}.`,
    );
  if (unused.length > 0) {
    lines.push(
      `These columns were left out, as they hold no year, age or number that is needed, and tell no series apart: ${listed(unused, MOST_SHOWN)}.`,
    );
  }
  return [place, ...lines.map((line) => `  ${line}`)];
}

function linesOf(slices: readonly Slice[]): string {
  const first = slices.reduce((least, { lines }) => Math.min(least, lines[0]), Infinity);
  const last = slices.reduce((most, { lines }) => Math.max(most, lines.at(-1)!), 0);
  return first === last ? `Line ${first} gave` : `Lines ${first} to ${last} gave`;
}

/** What a table's rows gave, and which were left out. */
export function explainRows(
  slices: readonly Slice[],
  leftOut: ReadonlyMap<string, number>,
): string[] {
  const kinds = new Map<string, Slice[]>();
  for (const slice of slices) {
    const { summary, quantity } = slice;
    const kind = summary
      ? `of the table's own ${SUMMARY_NAMES[summary.kind]} (${quoted(summary.label)}), which serve only as a check`
      : quantity
        ? `that the table calls ${QUANTITY_NAMES[quantity]}`
        : 'that the table does not name';
    if (!kinds.has(kind)) kinds.set(kind, []);
    kinds.get(kind)!.push(slice);
  }
  const gave = [...kinds].map(([kind, group]) => {
    const count = group.reduce((total, { values }) => total + values.length, 0);
    return `${linesOf(group)} ${count} numbers ${kind}.`;
  });
  const skipped = [...leftOut].map(
    ([label, line]) => `Line ${line} was left out, as it has no age or year: ${label}.`,
  );
  return [...gave.slice(0, MOST_SHOWN), ...skipped.slice(0, MOST_SHOWN)].map((line) => `  ${line}`);
}
