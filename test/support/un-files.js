// Made-up tables in the layout of the UN's text files.
import { range } from 'lexis-lab';

/** The UN's number, the name and the TFR of the first year. */
export const PLACES = [
  [900, 'World', 3],
  [562, 'Niger', 7],
  [566, 'Nigeria', 6],
  [380, 'Italy', 1.5],
  [826, 'United Kingdom', 1.8],
  [954, 'Micronesia', 3.5],
  [583, 'Micronesia (Fed. States of)', 4],
];
export const SHARES = [0.2, 9.8, 25, 29, 21, 11, 3.5, 0.4, 0.1];

/** The TFR of the `i`th year or period. */
export const tfrAt = (first, i) => Number((first - 0.01 * i).toFixed(4));

const text = (rows) => rows.map((row) => `${row.join('\t')}\n`).join('');

/** A table like `tfr.txt`, with `shift` added to each TFR. */
export function tfrTable(years = range(2000, 2023), shift = 0) {
  return text([
    ['country_code', 'country', ...years, 'last.observed'],
    ...PLACES.map(([code, name, first]) => [
      ...[code, name],
      ...years.map((_, i) => tfrAt(first + shift, i)),
      2020,
    ]),
  ]);
}

/** A table like `percentASFR5.txt`. */
export function sharesTable(years = range(2000, 2030)) {
  return text([
    ['country_code', 'country', 'age', ...years],
    ...PLACES.flatMap(([code, name]) =>
      SHARES.map((share, i) => [
        ...[code, name, `${10 + 5 * i}-${14 + 5 * i}`],
        ...years.map(() => share),
      ]),
    ),
  ]);
}

/** The five files of a revision's projections, by their paths under `folder`. */
export function projectionFiles(folder, years) {
  const shifts = { Med: 0, '80l': -0.2, '80u': 0.2, '95l': -0.4, '95u': 0.4 };
  return Object.fromEntries(
    Object.entries(shifts).map(([part, shift]) => [
      `${folder}/tfrproj${part}.txt`,
      tfrTable(years, shift),
    ]),
  );
}
