// Which numbers of a table without ages are TFRs. Only words can say so, since birth rates and the
// rates of one age can be of the same size.
import * as words from '../labels/vocabulary.js';
import { NoTableError } from '../messages.js';
import { identityOfName, knownIdentity } from '../populations.js';
import type { Column, Keys } from './columns.js';
import type { Slice } from './slice.js';
import type { ValueColumn } from './value-column.js';

/** The age under which a TFR is filed while it is read. No mother has it. */
export const NO_AGE = { from: 0, to: 0, rest: '' };

const OTHER_NAMES = words.anyOf(`fertility rate total, (?:children|births)(?: born)? per wom[ae]n,
  enfants par femme, kinder je frau, figli per donna, hijos por mujer, totferrt, tfrt in`);
/** With nothing to qualify it, the fertility rate is the total one. */
const UNQUALIFIED =
  /^(?:period )?fertility(?: rates?)?(?: (?:period|hist\S*|sex all|estimates))*(?: age all.*)?$/;
/** Measures that are near the period TFR of all women, but are not it. */
const NOT_THE_TFR =
  words.anyOf(`adolescent*, teen*, (?:un)?wanted, desired, ideal, adj*, tempo, cohort*, completed,
  marital, males?, men, paternal, general, crude, gfr, cbr, asfr, specific, (?:first|second|third) (?:births?|child*),
  change, growth, diff*, lower, upper, se, sd, err*, rank, log, ln, replacement, project*, forecast*, medium,
  ages? (?!15 (?:to )?4[49])\\d\\d, (?!15 (?:to )?4[49])[1-4]\\d (?:to )?[1-5]\\d`);
const JUST_A_NUMBER = words.oneOf('|rates?');

/** Short words such as "id" and "per" are ISO codes too, but not in lower case. */
const isPlace = (text: string): boolean => /^\p{Lu}/u.test(text) && !!knownIdentity(text);

const namesAnother = (text: string): boolean => NOT_THE_TFR.test(words.plain(text));

/** Whether a heading, label, title or file name says that numbers are period TFRs. */
export function namesTfr(text: string): boolean {
  const said = words.plain(text);
  return (
    [words.TFR, OTHER_NAMES, UNQUALIFIED].some((list) => list.test(said)) && !namesAnother(text)
  );
}

/** Whether a file's name says that it holds TFRs. */
export const isNamedTfr = (file: string): boolean => namesTfr(file.replace(/\..*/, ''));

/** The keys of a table of TFRs. Its column of ages, if it has one, must name none. */
export function agelessKeys({ age, ...keys }: Keys, columns: readonly Column[]): Keys {
  const isAge = (cell: string): unknown =>
    /^\W*[a-z_ ]*\d\d(?![\d.,])/i.test(cell) && !/15\D+4[49]/.test(cell) && age!.ageOf(cell);
  if (keys.cohort || (age && !namesTfr(age.heading) && age.share(isAge) > 0))
    throw new NoTableError('is not by year alone.');
  // The countries of a wide table often stand under no heading.
  keys.code ??= columns.find((column) => !column.isNumeric && column.share(identityOfName) > 0.5);
  return keys;
}

/** The columns of a long table that may hold TFRs: those headed so, or else those that name no measure. */
export function findTfrColumns(free: readonly Column[]): ValueColumn[] {
  const numeric = free.filter((column) => column.isNumeric && !column.isRowNumber);
  const headed = (test: (column: Column) => unknown): Column[] | undefined =>
    numeric.some(test) ? numeric.filter(test) : undefined;
  const named =
    headed((column) => column.words === 'tfr') ??
    headed(({ heading }) => namesTfr(heading)) ??
    headed((column) => words.VALUE.test(column.words) || JUST_A_NUMBER.test(column.words));
  return (named ?? numeric.filter(({ heading }) => isPlace(heading))).map(({ index, heading }) => ({
    index,
    heading,
    age: NO_AGE,
    quantity: 'rates',
    population: named
      ? heading.split(/[_ .-]/).find((word) => named.length > 1 && isPlace(word))
      : heading,
  }));
}

/** The labels that may say what a slice's numbers measure. */
function measureLabels({ labels }: Slice): string[] {
  return [...labels].flatMap(([heading, label]) =>
    /source|model|method/i.test(heading) ? [] : label,
  );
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
  const isTelling = (label: string): boolean =>
    namesTfr(label) && !(isQualified && UNQUALIFIED.test(words.plain(label)));
  const labelled = sound.filter((slice) => measureLabels(slice).some(isTelling));
  if (labelled.length > 0) return labelled;
  const isTitled = title.some(isTelling);
  const namesMore = (text: string): boolean =>
    namesAnother(text) || words.isOfOtherEvents(text) || words.quantityNamed(text) !== undefined;
  if (!isTitled && (!isNamedTfr(file) || title.some(namesMore))) return [];
  return sound.filter((slice) =>
    measureLabels(slice).every(
      (label) => JUST_A_NUMBER.test(words.plain(label)) || !namesMore(label),
    ),
  );
}
