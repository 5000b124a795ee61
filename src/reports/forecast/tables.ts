import { formatCsv, type Value } from '../../core/csv.js';
import { Table } from '../../core/table.js';
import {
  summarise,
  SUMMARY_COLUMNS,
  type Estimate,
  type Marginal,
} from '../../demography/estimate.js';
import type { Forecast } from '../../demography/forecast.js';
import type { Source } from '../../demography/surface.js';
import type { Posterior } from '../../mcmc/posterior.js';
import type { Results } from './run.js';

/** Enough for R to find the same diagnostics, in about half the bytes of full precision. */
const DRAW_DIGITS = 9;
const DRAWS_IN_CHUNK = 100;

/** The ways in which some data are not plain observations. */
export function marksOf(source: Source): string[] {
  return (['simulated', 'split', 'interpolated'] as const).filter((mark) => source[mark]);
}

/** A table as CSV, with a last column `data` if its numbers are not plain observations. */
function markedCsv(source: Source, rows: readonly object[], columns: readonly string[]): string {
  const data = marksOf(source).join(' and ');
  if (!data) return new Table(rows, { columns }).toCsv();
  return new Table(
    rows.map((row) => ({ ...row, data })),
    { columns: [...columns, 'data'] },
  ).toCsv();
}

function summaryCsv(
  forecast: Forecast,
  keys: readonly string[],
  entries: [Record<string, Value>, Marginal][],
): string {
  const { population, observed } = forecast;
  const rows = entries.map(([key, marginal]) => ({ population, ...key, ...summarise(marginal) }));
  return markedCsv(observed.source, rows, ['population', ...keys, ...SUMMARY_COLUMNS]);
}

function entriesOf({
  index,
  axis,
  measure,
  marginals,
}: Estimate): [Record<string, Value>, Marginal][] {
  return index.map((key, i) => [{ [axis]: key, measure }, marginals[i]]);
}

/** Every forecast cell's rate. */
export function ratesCsv(forecast: Forecast): string {
  const entries = forecast.years.flatMap((year) =>
    forecast.ages.map((age): [Record<string, Value>, Marginal] => [
      { year, age, cohort: year - age },
      forecast.rate(year, age),
    ]),
  );
  return summaryCsv(
    forecast,
    ['year', 'age', ...(forecast.shape === 'RR' ? [] : ['cohort'])],
    entries,
  );
}

/** The TFR and the mean age of every forecast year. */
export function periodCsv({ forecast, tfr, meanAge }: Results): string {
  return summaryCsv(forecast, ['year', 'measure'], [tfr, meanAge].flatMap(entriesOf));
}

/** The completed fertility of every cohort that the data and the forecast complete. */
export function cohortCsv({ forecast, completed }: Results): string {
  return summaryCsv(forecast, ['cohort'], entriesOf(completed));
}

/** Every parameter's mean, sd and diagnostics. */
export function parametersCsv(posterior: Posterior, source: Source): string {
  const { rows, columns } = posterior.toTable();
  return markedCsv(source, rows, columns);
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
