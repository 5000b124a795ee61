// Which numbers of a table without ages are TFRs. Only words can say so, since birth rates and the
// rates of one age can be of the same size.
import type { GridRow } from '../grids/grid.js';
import * as words from '../labels/vocabulary.js';
import { NoTableError } from '../messages.js';
import { identityOfName, knownIdentity } from '../populations.js';
import type { Column, Keys } from './columns.js';
import type { Slice } from './slice.js';
import type { ValueColumn } from './value-column.js';

/** The age under which a TFR is filed while it is read. No mother has it. */
export const NO_AGE = { from: 0, to: 0, rest: '' };

/** The World Bank's and Eurostat's names for it. */
const CODED = words.anyOf('fertility rate total, tfrt in, spdyntfrtin*, totferrt');
/** Words that mean the TFR where nothing qualifies them. */
const LOOSE = [
  words.anyOf(`(?:children|births)(?: born)? per wom[ae]n, enfants par femme, kinder je frau,
    figli per donna, hijos por mujer`),
  /^(?:period )?fertility(?: rates?)?(?: (?:period|hist\S*|sex all|estimates))*(?: age all.*)?$/,
];
/** Measures that are near the period TFR of all women, but are not it. */
const NOT_THE_TFR =
  words.anyOf(`adolescent*, teen*, (?:un)?wanted, desired, ideal, adj*, tempo, cohort*, completed,
  marital, males?, men, paternal, general, crude, gfr, cbr, asfr, specific, (?:first|second|third) (?:births?|child*),
  change, growth, diff*, lower, upper, se, sd, err*, rank, log, ln, replacement, project*, forecast*, medium,
  age[ds]? (?!15 (?:to )?4[49])\\d\\d, (?<!\\d )(?!15 (?:to )?4[49])[1-4][05] (?:to )?[1-5][49](?! \\d)`);
const JUST_A_NUMBER = words.oneOf('|rates?');

/** Short words such as "id" and "per" are ISO codes too, but not in lower case. */
const isPlace = (text: string): boolean => /^\p{Lu}/u.test(text) && !!knownIdentity(text);

const namesAnother = (text: string): boolean => NOT_THE_TFR.test(words.plain(text));
const namesMore = (text: string): boolean =>
  namesAnother(text) || words.isOfOtherEvents(text) || words.quantityNamed(text) !== undefined;

function saysTfr(text: string, isQualified: boolean): boolean {
  const said = words.plain(text);
  return (
    [words.TFR, CODED, ...(isQualified ? [] : LOOSE)].some((list) => list.test(said)) &&
    !namesAnother(text)
  );
}

/** Whether some words say that numbers are period TFRs, taken by themselves. */
export const namesTfr = (text: string): boolean => saysTfr(text, false);

/** Whether a file's name says that it holds TFRs. */
export const isNamedTfr = (file: string): boolean => namesTfr(file.replace(/\..*/, ''));

/** The keys of a table of TFRs. Its column of ages, if it has one, must name none. */
export function agelessKeys({ age, ...keys }: Keys, columns: readonly Column[]): Keys {
  const isAge = (cell: string): unknown =>
    /^\W*[a-z_ ]*\d\d(?![\d.,])/i.test(cell) && !/15\D+4[49]/.test(cell) && age!.ageOf(cell);
  const isOfMothers = age && !namesTfr(age.heading) && !words.SUMMARY.test(age.words);
  if (keys.cohort || (isOfMothers && age.share(isAge) > 0))
    throw new NoTableError('is not by year alone.');
  // The countries of a wide table often stand under no heading.
  keys.code ??= columns.find((column) => !column.isNumeric && column.share(identityOfName) > 0.5);
  return keys;
}

/** The columns of a long table that may hold TFRs: those headed so, or else those that name no measure. */
export function findTfrColumns(free: readonly Column[], above: readonly GridRow[]): ValueColumn[] {
  const numeric = free.filter((column) => column.isNumeric && !column.isRowNumber);
  const headed = (test: (column: Column) => unknown): Column[] | undefined =>
    numeric.some(test) ? numeric.filter(test) : undefined;
  const named =
    headed((column) => column.words === 'tfr') ??
    headed(({ heading }) => namesTfr(heading)) ??
    headed((column) => words.VALUE.test(column.words) || JUST_A_NUMBER.test(column.words));
  // Under a title of TFRs, several columns that name no measure are those of places, known or not.
  const arePlaces = numeric.length > 1 && above.some(({ cells }) => namesTfr(cells[0]));
  return (
    named ??
    numeric.filter(
      ({ heading }) => isPlace(heading) || (arePlaces && heading && !namesMore(heading)),
    )
  ).map(({ index, heading }) => ({
    index,
    heading,
    age: NO_AGE,
    quantity: 'rates',
    population: named
      ? heading.split(/[_ .-]/).find((word) => named.length > 1 && isPlace(word))
      : heading,
  }));
}

/** The labels that may say what a slice's numbers measure, as "Lower Saxony" or a source does not. */
function measureLabels({ labels, population }: Slice): string[] {
  return [...labels].flatMap(([heading, label]) => {
    const said = words.plain(heading);
    const isMeasure =
      words.INDICATOR.test(said) ||
      /^(?:\d+|sex)$/.test(said) ||
      words.TFR.test(words.plain(label)) ||
      words.quantityNamed(label);
    return isMeasure && !/source|model|method/.test(said) && label !== population ? label : [];
  });
}

/** Those of a table's slices that are TFRs: by their own labels, or else by its title or file name. */
export function tfrSlices(
  slices: readonly Slice[],
  title: readonly string[],
  file: string,
): Slice[] {
  const sound = slices.filter((slice) => !measureLabels(slice).some(namesAnother));
  // The title or the file's name may say which fertility rate is meant.
  const isQualified = [...title, file].some(namesAnother);
  const isTelling = (text: string): boolean => saysTfr(text, isQualified);
  const labelled = sound.filter((slice) => measureLabels(slice).some(isTelling));
  if (labelled.length > 0) return labelled;
  const isTitled = title.some(isTelling);
  if (!isTitled && (!isNamedTfr(file) || title.some(namesMore))) return [];
  return sound.filter((slice) =>
    measureLabels(slice).every(
      (label) => JUST_A_NUMBER.test(words.plain(label)) || !namesMore(label),
    ),
  );
}
