import { InputError } from '../../core/errors.js';
import { Table } from '../../core/table.js';
import { Backtest } from '../../evaluation/backtest-result.js';
import { SCORE_COLUMNS } from '../../evaluation/case-scores.js';
import { allComparisons } from '../../evaluation/comparisons.js';
import { selfContainedHtml } from '../html/page.js';
import { backtestPage } from './page.js';

const SCORES = Object.values(SCORE_COLUMNS);
const SUMMARY = ['model', 'cases', 'failed', ...SCORES.slice(0, SCORES.indexOf('coverage95') + 1)];
const CONTRASTS = ['difference', 'ratio'].flatMap((name) => [
  name,
  `${name}_lower`,
  `${name}_upper`,
]);

function snakeCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

function csv(rows: readonly object[], columns: readonly string[]): string {
  const renamed = rows.map((row) =>
    Object.fromEntries(Object.entries(row).map(([key, value]) => [snakeCase(key), value])),
  );
  return new Table(renamed, { columns }).toCsv();
}

/** Options of {@link backtestFiles}. */
export interface BacktestFilesOptions {
  /** The command or code that runs the back-test again, for the report to show. */
  command?: string;
}

/**
 * The text of each file that `lexis-lab backtest` writes, by name: `report.html`, `summary.csv`,
 * `cases.csv`, `comparisons.csv`, `intervals.csv`, and a breakdown by each of horizon, age,
 * population and origin.
 */
export async function backtestFiles(
  result: Backtest,
  { command }: BacktestFilesOptions = {},
): Promise<Map<string, string>> {
  if (!(result instanceof Backtest)) {
    throw new InputError(
      'backtestFiles takes a back-test: pass the result of "await backtest(…)".',
    );
  }
  const comparisons = allComparisons(result);
  const cases = result.cases.map((each) => ({
    ...each,
    ...each.scores,
    warnings: each.warnings.join(' '),
  }));
  const files: Record<string, string> = {
    'cases.csv': csv(cases, ['model', 'population', 'origin', ...SCORES, 'error', 'warnings']),
    'summary.csv': csv(result.summary(), SUMMARY),
    'comparisons.csv': csv(
      comparisons.map((each) => ({ ...each, score: SCORE_COLUMNS[each.score] })),
      ['model', 'baseline', 'score', 'cases', 'populations', ...CONTRASTS],
    ),
    'intervals.csv': csv(result.summary(), [
      'model',
      'cases',
      'failed',
      ...SCORES.filter((name) => name.includes('coverage')),
    ]),
  };
  for (const key of ['horizon', 'age', 'population', 'origin'] as const) {
    const scores = key === 'age' ? SCORES.filter((name) => !/^(tfr|cohort)/.test(name)) : SCORES;
    files[`by-${key}.csv`] = csv(result.by(key), ['model', key, 'cases', 'failed', ...scores]);
  }
  files['report.html'] = await selfContainedHtml(backtestPage(result, comparisons, command));
  return new Map(Object.entries(files));
}
