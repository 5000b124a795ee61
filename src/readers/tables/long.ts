// Tables with one row for each year and age.
import { orderHeaded } from '../labels/orders.js';
import * as words from '../labels/vocabulary.js';
import type { Quantity, ReadOptions } from '../options.js';
import { knownIdentity } from '../populations.js';
import { isAgeHeading, namedColumn, type Column } from './columns.js';
import type { ValueColumn } from './value-column.js';

const QUANTITIES: readonly Quantity[] = ['rates', 'births', 'exposure'];
const PLAINEST = words.oneOf(
  'asfr, rates?, fx, births, live births, exposure, women, females?, pop female',
);
/** Numbers that are about a quantity, or are another one altogether. */
const DERIVED =
  words.anyOf(`se, sd, std*, err*, var, lower, upper, lo, hi, ci, log, ln, cum*, cpfr, ccfr, pasfr, tfr, share, percent*,
  pct, change, diff*, death*, mortality, mx, qx, marriage*, abortion*, migra*, total fertility, crude`);

function isLabel(column: Column): boolean {
  return [
    words.SEX,
    words.BIRTH_ORDER,
    words.FLAG,
    words.REMARK,
    words.REGION,
    words.AGE_DEFINITION,
    words.YEAR_OF_BIRTH,
  ].some((list) => list.test(column.words));
}

function quantityOf(column: Column): Quantity | undefined {
  if (
    DERIVED.test(column.words) ||
    (column.size > 0 && !column.isNumeric && !PLAINEST.test(column.words))
  )
    return undefined;
  if (/^(?:birth )?order$|^parity$/.test(column.words) || isAgeHeading(column.words))
    return undefined;
  return words.quantityNamed(column.heading);
}

/** Of several columns of one quantity, such as ASFR and ASFR1 to ASFR5p, the one for all births. */
function mainColumns(columns: readonly Column[], quantity: Quantity): readonly Column[] {
  const female = columns.filter(
    (column) => quantity === 'exposure' && /female|women/.test(column.words),
  );
  const plainest = columns.filter((column) => PLAINEST.test(column.words));
  return [plainest, female, columns].find((choice) => choice.length > 0) ?? [];
}

function valueColumn(column: Column, quantity?: Quantity): ValueColumn {
  return { index: column.index, heading: column.heading, quantity };
}

/** Columns for each sex, which are births or people as the title says. */
function bySex(numeric: readonly Column[]): ValueColumn[] | undefined {
  const sexes = numeric.map((column) => words.sexNamed(column.words));
  if (
    !sexes.includes('female') ||
    !sexes.includes('male') ||
    numeric.some((column) => ['rates', 'births'].includes(quantityOf(column) ?? ''))
  )
    return undefined;
  return numeric
    .filter((column, i) => sexes[i] || words.isTotal(column.heading))
    .map((column) => ({ ...valueColumn(column), sex: column.heading }));
}

/** A heading such as "Live births: mother's age on 31 December" is of births, since the age has its own column. */
function namedWithAge(free: readonly Column[]): ValueColumn[] {
  return free
    .filter(
      (column) => column.isNumeric && isAgeHeading(column.words) && !DERIVED.test(column.words),
    )
    .map((column) => valueColumn(column, words.quantityNamed(column.heading)))
    .filter(({ quantity }) => quantity === 'births' || quantity === 'rates');
}

/** The columns for each birth order. They are the values themselves where the table has no others. */
export function withOrderColumns(
  values: ValueColumn[],
  free: readonly Column[],
): { values: ValueColumn[]; orders?: ValueColumn[] } {
  const orders = free
    .filter((column) => !column.isRowNumber && orderHeaded(column.heading))
    .map((column) => valueColumn(column, quantityOf(column)));
  if (orders.length < 2 || values.some(({ heading }) => orderHeaded(heading))) return { values };
  return values.every(({ quantity }) => quantity === 'exposure')
    ? { values: [...values, ...orders] }
    : { values, orders };
}

/** The columns that hold the numbers, among those that are not keys. */
export function findValues(free: readonly Column[], options: ReadOptions): ValueColumn[] {
  const given = namedColumn(free, 'value', options);
  if (given) return [valueColumn(given, quantityOf(given))];
  const numeric = free.filter(
    (column) =>
      column.isNumeric && !column.isRowNumber && !isLabel(column) && !isAgeHeading(column.words),
  );
  const named = QUANTITIES.map((quantity) => namedColumn(free, quantity, options));
  const sexes = named.some(Boolean) ? undefined : bySex(numeric);
  if (sexes) return sexes;
  const unnamed = free.filter((column) => !named.includes(column));
  const found = QUANTITIES.flatMap((quantity, i) => {
    const columns = named[i]
      ? [named[i]]
      : mainColumns(
          unnamed.filter((column) => quantityOf(column) === quantity),
          quantity,
        );
    return columns.map((column) => ({ ...valueColumn(column, quantity), isNamed: !!named[i] }));
  });
  const general = free
    .filter((column) => words.VALUE.test(column.words) && !named.includes(column))
    .sort((a, b) => b.size - a.size);
  const unknown = numeric.filter(
    (column) => !DERIVED.test(column.words) && !found.some(({ index }) => index === column.index),
  );
  if (found.some(({ quantity }) => quantity !== 'exposure')) return found;
  // Beside a count of women, the other numbers are the births or the rates.
  const rest = general.length > 0 ? general.slice(0, 1) : unknown;
  if (found.length + rest.length === 0) return namedWithAge(free);
  const arePlaces = rest.length > 1 && rest.every((column) => knownIdentity(column.heading));
  return [
    ...found,
    ...rest.map((column) => ({
      ...valueColumn(column),
      besideExposure: found.length > 0,
      population: arePlaces ? column.heading : undefined,
    })),
  ];
}
