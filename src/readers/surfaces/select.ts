// Picks, from one population's slices of one quantity, those that make up a single series.
import { InputError } from '../../core/errors.js';
import { option } from '../../core/option-names.js';
import { listed, oneLine, quoted } from '../../core/text.js';
import type { Shape } from '../../demography/shape.js';
import { areSuccessive, orderHeaded, orderNamed } from '../labels/orders.js';
import * as words from '../labels/vocabulary.js';
import { ambiguity, NoSeriesError } from '../messages.js';
import type { LoadOptions, Quantity } from '../options.js';
import { withoutLabel } from '../tables/columns.js';
import {
  BLOCK,
  HEADING,
  headingsOf,
  LOWER,
  partOfCell,
  SECTION,
  squareOfCell,
  UPPER,
  valuesOf,
  yearOfCell,
  type CellValues,
  type Slice,
} from '../tables/slice.js';
import { gathered, summed } from './gather.js';
import { totalOf } from './plausible.js';

/** One series' numbers by cell. */
export interface Cells extends CellValues {
  /** The cells are Lexis triangles. */
  triangles: boolean;
  /** The slices that the numbers came from. */
  slices: readonly Slice[];
}

const sameText = (a: string, b: string): boolean =>
  a === b || (words.plain(a) !== '' && words.plain(a) === words.plain(b));
const labelWords = (label: string): string => words.plain(withoutLabel(label));
const sexOf = (label: string): ReturnType<typeof words.sexNamed> =>
  words.sexNamed(withoutLabel(label)) ?? words.sexNamed(label);
const isDerived = (label: string): boolean =>
  label === '%' || [words.SHARES, words.CHANGE].some((list) => list.test(words.plain(label)));

/** The heading of the slices' column that the caller's name stands for. */
export function headingCalled(slices: readonly Slice[], name: string): string | undefined {
  return headingsOf(slices).find(
    (heading) => sameText(heading, name) || sameText(heading.replace(/[\\:].*/s, ''), name),
  );
}

function hasLabel({ labels }: Slice, heading: string, value: string): boolean {
  const label = labels.get(heading) ?? '';
  return sameText(label, String(value)) || withoutLabel(label) === value;
}

/** Whether some slices have rows with each value that `where` asks for. */
export function hasRowsWhere(slices: readonly Slice[], where: LoadOptions['where'] = {}): boolean {
  return Object.entries(where).every(([name, wanted]) => {
    const heading = headingCalled(slices, name);
    return (
      heading === undefined ||
      [wanted].flat().some((value) => slices.some((slice) => hasLabel(slice, heading, value)))
    );
  });
}

/** Keeps the slices that `where` asks for. Of several values, each year takes the first that it has. */
export function applyWhere(
  slices: readonly Slice[],
  where: LoadOptions['where'] = {},
): readonly Slice[] {
  for (const [name, wanted] of Object.entries(where)) {
    const heading = headingCalled(slices, name);
    if (heading === undefined) continue;
    const taken = new Set<string>();
    const kept = [wanted].flat().flatMap((value) => {
      const matching = slices.filter((slice) => hasLabel(slice, heading, value));
      const fresh = matching.map((slice) =>
        filtered(slice, (cell) => !taken.has(`${slice.quantity} ${yearOfCell(cell)}`)),
      );
      for (const slice of fresh)
        slice.cells.forEach(
          (cell, i) => slice.values[i] > 0 && taken.add(`${slice.quantity} ${yearOfCell(cell)}`),
        );
      return fresh;
    });
    if (kept.length === 0) {
      throw new NoSeriesError(
        `${slices[0].place} has no rows with ${oneLine(`${heading}=${[wanted].flat().join(',')}`)}: give ${option('where')} one of ${listed(valuesOf(slices, heading), 12)}.`,
      );
    }
    slices = kept;
  }
  return slices;
}

/** A slice with only the cells that pass a test. */
export function filtered(slice: Slice, keep: (cell: number) => boolean): Slice {
  const kept = slice.cells.map(keep);
  const cut = (list: number[]): number[] => list.filter((_, i) => kept[i]);
  return kept.includes(false)
    ? { ...slice, cells: cut(slice.cells), values: cut(slice.values), lines: cut(slice.lines) }
    : slice;
}

/** Keeps one definition of age: the one that is asked for, where the table has two. */
export function withOneShape(slices: readonly Slice[], shape: Shape | undefined): readonly Slice[] {
  const shapes = new Set(slices.flatMap((slice) => slice.shape ?? []));
  if (shapes.size < 2) return slices;
  if (shape && shapes.has(shape)) return slices.filter((slice) => (slice.shape ?? shape) === shape);
  const names = {
    RR: 'completed age (ACY)',
    VV: 'age reached during the year (ARDY)',
    VH: 'cohorts',
  };
  throw ambiguity(
    `${slices[0].place} has two age definitions`,
    'keep only one',
    [...shapes].map((each) => ({ options: { shape: each }, when: `for ${names[each]}` })),
  );
}

function isSexColumn(heading: string, labels: readonly string[]): boolean {
  const sexes = labels.map(sexOf);
  return (
    words.SEX.test(words.plain(heading)) || (sexes.includes('female') && sexes.includes('male'))
  );
}

/** The label that stands for what is wanted: the women of a population, and otherwise the total. */
function wantedLabel(
  heading: string,
  labels: readonly string[],
  quantity: Quantity | undefined,
): string | undefined {
  const only = (test: (label: string) => boolean): string | undefined => {
    const passing = labels.filter(test);
    return passing.length === 1 ? passing[0] : undefined;
  };
  if (quantity !== 'births' && isSexColumn(heading, labels)) {
    const female = only((label) => sexOf(label) === 'female');
    if (female !== undefined || quantity === 'exposure') return female;
  }
  if (labels.some((label) => words.FATHER.test(labelWords(label)))) {
    return only((label) => words.MOTHER.test(labelWords(label)));
  }
  if (labels.some(isDerived)) return only((label) => !isDerived(label));
  // The Human Fertility Collection marks the whole country with a full stop.
  if (/^(?:region|urban|origin)$/i.test(heading) && labels.includes('.')) return '.';
  // Among indicators, one with "total" in its name is no sum of the others.
  const isIndicator =
    words.INDICATOR.test(words.plain(heading)) && heading !== HEADING && heading !== SECTION;
  if (isIndicator && !isSexColumn(heading, labels)) return undefined;
  return only((label) => words.isTotal(withoutLabel(label)));
}

function withTotals(
  slices: readonly Slice[],
  quantity: Quantity | undefined,
  notes: Set<string>,
): readonly Slice[] {
  for (const heading of headingsOf(slices)) {
    const labels = [...valuesOf(slices, heading)];
    const wanted = wantedLabel(heading, labels, quantity);
    const isNotWomen = (label: string): boolean =>
      sexOf(label) !== 'female' &&
      (sexOf(label) !== undefined || words.isTotal(withoutLabel(label)));
    if (quantity === 'exposure' && isSexColumn(heading, labels) && labels.every(isNotWomen)) {
      throw new InputError(
        `${slices[0].place} counts ${listed(labels)} under ${quoted(heading)}, but not women: give the female population.`,
      );
    }
    const isPart =
      words.BIRTH_ORDER.test(words.plain(heading)) ||
      (quantity === 'births' && isSexColumn(heading, labels));
    if (labels.length === 1 && isPart && wanted === undefined && labels[0])
      notes.add(`Only ${heading} ${labels[0]} is counted.`);
    if (labels.length === 1 || wanted === undefined) continue;
    slices = slices.filter((slice) => (slice.labels.get(heading) ?? '') === wanted);
    notes.add(`Of ${quoted(heading)}, ${quoted(wanted)} was taken.`);
  }
  return slices;
}

/** A population of both sexes would halve the rates, and still give a plausible TFR. */
function requireWomen(slices: readonly Slice[], notes: Set<string>): void {
  const [{ sex, place, labels }] = slices;
  const hasSexColumn = [...labels.keys()].some((heading) => words.SEX.test(words.plain(heading)));
  if (sex === 'female' || hasSexColumn || /expos/i.test(`${labels.get(HEADING)} ${place}`)) return;
  if (!sex) notes.add(`${place} does not say that it counts women alone: check that it does.`);
  else
    throw new InputError(
      `${place} says that it counts ${sex === 'male' ? 'men' : 'both sexes'}: give the female population, or correct its title or heading.`,
    );
}

/** Birth orders may also be a row of headings, such as ASFR1 to ASFR5p or "1st child". */
function isOrderColumn(heading: string, labels: readonly string[]): boolean {
  const isOrder = (label: string): boolean =>
    /^(?:asfr|b|births?|rates?) ?\d ?p?$|^\d(?:st|nd|rd|th)\b/.test(words.plain(label)) ||
    words.BIRTH_ORDER.test(words.plain(label));
  return words.BIRTH_ORDER.test(words.plain(heading)) || labels.every(isOrder);
}

/** Whether a label with no number has about as much as all the orders: a total, in unknown words. */
function hidesTotal(slices: readonly Slice[], heading: string): boolean {
  const sums = [0, 0];
  for (const { labels, values } of slices) {
    const label = labels.get(heading) ?? '';
    sums[Number(/\d/.test(label) || !!orderNamed(label))] += totalOf(values);
  }
  return sums[0] > 0.9 * sums[1];
}

/** The columns over which numbers add up: birth orders, and the sexes of the children. */
function additiveHeadings(slices: readonly Slice[], quantity: Quantity | undefined): string[] {
  if (quantity === 'exposure') return [];
  return headingsOf(slices).filter((heading) => {
    const labels = [...valuesOf(slices, heading)];
    if (labels.length < 2) return false;
    const isOfOrders = heading === HEADING || words.BIRTH_ORDER.test(words.plain(heading));
    if (isOfOrders && areSuccessive(labels.map(orderHeaded))) return true;
    if (!isOrderColumn(heading, labels))
      return quantity === 'births' && labels.length === 2 && isSexColumn(heading, labels);
    // Orders such as "2+" beside "3" overlap, and a total may be coded as 0 or 99.
    const orders = labels
      .map((label) => Number(/\d+/.exec(label)?.[0]))
      .filter((order) => !Number.isNaN(order))
      .sort((a, b) => a - b);
    return (
      orders.length >= labels.length - 1 &&
      orders.every((order, i) => order === i + 1) &&
      !hidesTotal(slices, heading) &&
      labels.filter((label) => /\+|ge/i.test(label)).length < 2
    );
  });
}

/** One number for each cell, or the reason why the slices do not give one. */
export function selectCells(
  all: readonly Slice[],
  quantity: Quantity | undefined,
  notes: Set<string>,
): Cells {
  const slices = withTotals(all, quantity, notes);
  if (quantity === 'exposure') requireWomen(slices, notes);
  const has = (part: number): boolean =>
    slices.some(({ cells }) => cells.some((cell) => partOfCell(cell) === part));
  const triangles = has(LOWER) && has(UPPER);
  const keyOf = triangles ? (cell: number): number => cell : squareOfCell;
  const additive = additiveHeadings(slices, quantity);
  const parts = new Map<string, Slice[]>();
  for (const slice of slices) {
    const key = additive.map((heading) => slice.labels.get(heading)).join('\n');
    if (!parts.has(key)) parts.set(key, []);
    parts.get(key)!.push(slice);
  }
  const numbers = summed([...parts.values()].map((part) => gathered(part, keyOf)));
  if (additive.length > 0) notes.add(`The numbers were summed over ${quoted(additive[0])}.`);
  const varying = headingsOf(slices).find(
    (heading) =>
      ![SECTION, HEADING, BLOCK, ...additive].includes(heading) &&
      valuesOf(slices, heading).size > 1,
  );
  if (varying)
    notes.add(`The rows differ in ${quoted(varying)} (${listed(valuesOf(slices, varying), 3)}).`);
  return { ...numbers, triangles, slices };
}
