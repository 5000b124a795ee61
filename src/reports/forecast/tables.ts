import { csvRows, formatCsv, type Value } from '../../core/csv.js';
import { Table } from '../../core/table.js';
import { SUMMARY_COLUMNS, SUMMARY_SHARES, type Estimate } from '../../demography/estimate.js';
import type { ForecastSummary } from '../../demography/forecast-summary.js';
import type { Source, Surface } from '../../demography/surface.js';
import type { Posterior } from '../../mcmc/posterior.js';

/** Enough for R to find the same diagnostics, in about half the bytes of full precision. */
const DRAW_DIGITS = 9;
const DRAWS_IN_CHUNK = 100;

/** The ways in which some data are not plain observations. */
export function marksOf(source: Source): string[] {
  return (['simulated', 'split', 'interpolated'] as const).filter((mark) => source[mark]);
}

/** The name of a table of forecasts. */
export type SummaryFile =
  `${'rates' | 'period' | 'cohort' | 'age-groups' | 'births' | 'childless'}.csv`;

/** A row of a table: its keys, then the columns of a `Summary` and the mean of the draws. */
type Entry = [keys: Value[], numbers: number[]];

/** The text of the column `data`. */
const markOf = (source: Source): string => marksOf(source).join(' and ');

/** A table in pieces, one for each population. It has the column `data` if any of them is marked. */
function* summaryCsv<Item extends { observed: Surface }>(
  summaries: readonly Item[],
  keyColumns: readonly string[],
  entriesOf: (summary: Item) => Entry[],
): Generator<string> {
  const ifMarked = (text: string): string[] =>
    summaries.some(({ observed }) => markOf(observed.source)) ? [text] : [];
  const columns = [
    'population',
    ...keyColumns,
    ...SUMMARY_COLUMNS,
    ...ifMarked('data'),
    'draw_mean',
  ];
  yield formatCsv(columns, []);
  for (const summary of summaries) {
    const data = ifMarked(markOf(summary.observed.source));
    yield csvRows(
      entriesOf(summary).map(([keys, numbers]) => [
        summary.observed.population,
        ...keys,
        ...numbers.slice(0, -1),
        ...data,
        numbers.at(-1),
      ]),
    );
  }
}

function measureEntries({ index, marginals }: Estimate, ...moreKeys: Value[]): Entry[] {
  return marginals.map((marginal, i) => [
    [index[i], ...moreKeys],
    [
      marginal.mean,
      ...SUMMARY_SHARES.map((p) => marginal.quantile(p)),
      marginal.drawMean ?? marginal.mean,
    ],
  ]);
}

function rateEntries({ years, observed, data }: ForecastSummary, byCohort: boolean): Entry[] {
  const { ages, shape } = observed;
  const width = SUMMARY_COLUMNS.length + 1;
  return years.flatMap((year, row) =>
    ages.map((age, column): Entry => {
      const start = (row * ages.length + column) * width;
      const cohort = shape === 'RR' ? undefined : year - age;
      const keys = byCohort ? [year, age, cohort] : [year, age];
      return [keys, Array.from(data.rates.subarray(start, start + width))];
    }),
  );
}

function groupEntries(summary: ForecastSummary): Entry[] {
  const { groups, rates } = summary.byAgeGroup();
  return Object.values(rates)
    .flatMap((rate, i) => measureEntries(rate, groups[i].firstAge, groups[i].lastAge))
    .sort(([a], [b]) => Number(a[0]) - Number(b[0]));
}

/** The table of one measure for some populations, by year or by cohort. */
export function estimateCsv(
  rows: readonly { observed: Surface; estimate: Estimate }[],
): Iterable<string> {
  return summaryCsv(rows, [rows[0].estimate.axis], ({ estimate }) => measureEntries(estimate));
}

/**
 * The tables of some populations' forecasts, with `age-groups.csv` if their summaries hold those.
 * One that has only TFRs is in `period.csv` alone, where a lone population's `moreMeasures` follow.
 */
export function summaryTables(
  summaries: readonly ForecastSummary[],
  moreMeasures: readonly Estimate[] = [],
): [SummaryFile, Iterable<string>][] {
  const period = summaryCsv(summaries, ['year', 'measure'], (summary) =>
    [summary.tfr(), summary.meanAge(), ...moreMeasures].flatMap((each) =>
      measureEntries(each, each.measure),
    ),
  );
  const byAge = summaries.filter(({ observed }) => !observed.source.tfrOnly);
  if (byAge.length === 0) return [['period.csv', period]];
  const byCohort = byAge.some(({ observed }) => observed.shape !== 'RR');
  const cellKeys = ['year', 'age', ...(byCohort ? ['cohort'] : [])];
  const tables: [SummaryFile, Iterable<string>][] = [
    ['rates.csv', summaryCsv(byAge, cellKeys, (summary) => rateEntries(summary, byCohort))],
    ['period.csv', period],
    [
      'cohort.csv',
      summaryCsv(byAge, ['cohort'], (each) => measureEntries(each.completedFertility())),
    ],
  ];
  if (byAge.every(({ data }) => data.groupTotals)) {
    tables.push([
      'age-groups.csv',
      summaryCsv(byAge, ['year', 'first_age', 'last_age'], groupEntries),
    ]);
  }
  return tables;
}

/** Every parameter's mean, sd and diagnostics, and a column `data` if the data are marked. */
export function parametersCsv(posterior: Posterior, source: Source): string {
  const table = posterior.toTable();
  const data = markOf(source);
  if (!data) return table.toCsv();
  return new Table(
    table.rows.map((row) => ({ ...row, data })),
    { columns: [...table.columns, 'data'] },
  ).toCsv();
}

/**
 * The draws as R's `posterior` lays them out, a few rows at a time. It takes only numbers, so
 * simulated or split data are marked by a column of ones, named as Stan names its own columns.
 */
export function* drawsCsv(posterior: Posterior, source: Source): Generator<string> {
  const { names, drawCount, drawsPerChain } = posterior;
  const marks = marksOf(source).map((mark) => `${mark}__`);
  yield formatCsv(['.chain', '.iteration', '.draw', ...names, ...marks], []);
  let chunk = '';
  for (let draw = 0; draw < drawCount; draw++) {
    const place = [Math.floor(draw / drawsPerChain) + 1, (draw % drawsPerChain) + 1, draw + 1];
    const values = Array.from(posterior.draw(draw), (value) => value.toPrecision(DRAW_DIGITS));
    chunk += `${[...place, ...values, ...marks.map(() => 1)].join(',')}\n`;
    if ((draw + 1) % DRAWS_IN_CHUNK > 0 && draw + 1 < drawCount) continue;
    yield chunk;
    chunk = '';
  }
}
