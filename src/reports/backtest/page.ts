import { lineChart, scatterChart } from '../../charts/general.js';
import { heatChart } from '../../charts/heat.js';
import { formatValue, Table } from '../../core/table.js';
import { VERSION } from '../../core/version.js';
import type { Backtest, Comparison } from '../../evaluation/backtest-result.js';
import { ERROR_KEYS } from '../../evaluation/comparisons.js';
import type { Block, Page } from '../html/page.js';

const ERRORS = {
  rateRmse: 'RMSE of rates (births per woman)',
  tfrMae: 'Error of the TFR (children per woman)',
  cohortMape: 'Error of cohort fertility (%)',
  crps: 'CRPS of rates (births per woman)',
} as const satisfies Record<(typeof ERROR_KEYS)[number], string>;
const SHORT_NAMES = {
  rateRmse: 'rate RMSE',
  tfrMae: 'TFR error',
  cohortMape: 'cohort error',
  crps: 'CRPS',
};

function findings(shared: Backtest): string[] {
  return ERROR_KEYS.flatMap((key) => {
    const [best, next] = shared
      .summary()
      .filter((scores) => scores[key] !== undefined)
      .sort((a, b) => a[key]! - b[key]!);
    if (!next) return [];
    const { differenceUpper } = shared.compare(best.model, next.model, key);
    const verdict =
      differenceUpper === undefined
        ? 'One population cannot show whether that is chance.'
        : `The gap ${differenceUpper < 0 ? 'holds up' : 'could be chance'} when populations are resampled.`;
    return `${best.model} has the lowest ${SHORT_NAMES[key]}, ${formatValue(best[key])}, and ${next.model} the next, ${formatValue(next[key])}. ${verdict}`;
  });
}

function comparisonBlocks(shared: Backtest, comparisons: readonly Comparison[]): Block[] {
  const [baseline] = shared.models;
  const rows = comparisons
    .filter((each) => each.baseline === baseline && each.ratio !== undefined)
    .map(({ model, score, cases, ratio, ratioLower, ratioUpper }) => ({
      model,
      score: SHORT_NAMES[score as keyof typeof ERRORS],
      cases,
      ratio,
      '2.5%': ratioLower,
      '97.5%': ratioUpper,
    }));
  if (rows.length === 0) return [];
  const bounds = rows.every((row) => row['2.5%'] !== undefined) && {
    lower: '2.5%',
    upper: '97.5%',
  };
  return [
    { heading: `Against ${baseline}` },
    `Each error as a ratio to that of ${baseline}, on the cases that both ran: below 1 is better. The 95% intervals come from a bootstrap of whole populations.`,
    scatterChart(rows, {
      ...{ x: 'ratio', y: 'model', facet: 'score', columns: 2, ...bounds, xRules: [1] },
      ...{ surface: shared, title: 'Relative error', xTitle: `Ratio to ${baseline}`, yTitle: '' },
    }),
    new Table(rows, { maxRows: Infinity }),
  ];
}

function breakdownBlocks(shared: Backtest): Block[] {
  const common = { series: 'model', surface: shared, yZero: true, points: true };
  const byHorizon = shared.by('horizon');
  const ahead = { x: 'horizon', xTitle: 'Years ahead' };
  const { tfrOnly } = shared;
  const [main, name] = tfrOnly
    ? (['tfrMae', 'TFR error'] as const)
    : (['rateRmse', 'Rate RMSE'] as const);
  const error = { ...common, y: main, yTitle: ERRORS[main] };
  const known = ERROR_KEYS.filter((key) => byHorizon.some((row) => row[key] !== undefined));
  return [
    { heading: 'By horizon' },
    ...known.map((key) =>
      lineChart(byHorizon, {
        ...common,
        ...ahead,
        y: key,
        yTitle: ERRORS[key],
        title: `How the ${SHORT_NAMES[key]} grows`,
      }),
    ),
    { heading: `By ${tfrOnly ? '' : 'age, '}origin and population` },
    ...(tfrOnly
      ? []
      : [
          lineChart(shared.by('age'), {
            ...error,
            x: 'age',
            points: false,
            title: `${name} by age`,
          }),
        ]),
    lineChart(shared.by('origin'), {
      ...error,
      x: 'origin',
      xTitle: 'Origin (last year seen)',
      title: `${name} by origin`,
    }),
    heatChart(
      shared.by('population').map((row) => ({ ...row, error: (tfrOnly ? 1 : 1000) * row[main]! })),
      {
        x: 'model',
        y: 'population',
        value: 'error',
        valueTitle: tfrOnly ? ERRORS.tfrMae : 'RMSE (births per 1,000 women)',
        text: true,
        surface: shared,
        title: `${name} by population`,
      },
    ),
  ];
}

function coverageBlocks(shared: Backtest): Block[] {
  const measures = {
    coverage: 'Rates',
    tfrCoverage: 'TFR',
    cohortCoverage: 'Cohort fertility',
  } as const;
  const rows = shared.by('horizon').flatMap((scores) =>
    (Object.keys(measures) as (keyof typeof measures)[]).flatMap((key) =>
      ([50, 80, 95] as const).map((level) => ({
        model: scores.model,
        horizon: scores.horizon,
        measure: measures[key],
        level,
        covered: 100 * (scores[`${key}${level}`] ?? NaN),
      })),
    ),
  );
  return [
    { heading: 'Do the intervals hold?' },
    'The share of outcomes that fell inside each interval. An honest model stays near the dashed line.',
    ...[50, 80, 95].map((level) =>
      lineChart(
        rows.filter((row) => row.level === level && !Number.isNaN(row.covered)),
        {
          ...{
            x: 'horizon',
            y: 'covered',
            series: 'model',
            facet: 'measure',
            surface: shared,
            points: true,
          },
          ...{ title: `${level}% intervals`, xTitle: 'Years ahead', yTitle: 'Covered (%)' },
          ...{ yRules: [level], yDomain: [0, 100] },
        },
      ),
    ),
  ];
}

function failureBlocks(result: Backtest): Block[] {
  const rows = result
    .failures()
    .map(({ model, population, origin, error }) => ({ model, population, origin, error }));
  if (rows.length === 0) return [];
  return [{ heading: 'Failed fits' }, new Table(rows, { notes: ['cases.csv lists them all.'] })];
}

/** The report of a back-test. `command` is the one that runs it again, if that is known. */
export function backtestPage(
  result: Backtest,
  comparisons: readonly Comparison[],
  command?: string,
): Page {
  const working = result.summary().filter(({ cases, failed }) => failed < cases);
  const shared = result.where((each) => working.some(({ model }) => model === each.model)).shared();
  const count = shared.cases.length / working.length;
  const { horizon, ages, minimumYears } = result.design;
  const credits = new Set(
    result.data.map(({ source }) => `Data: ${source.name}. ${source.credit ?? ''}`.trim()),
  );
  const scored = result.tfrOnly
    ? 'The data have only TFRs, whose scores are averaged over cases.'
    : `Scores are for ages ${ages[0]}–${ages[1]}, averaged over cases. The cohort error is that of fertility cumulated to age 40 by the cohort that reaches it in the last forecast year.`;
  const analysis: Block[] =
    count > 0
      ? [
          { heading: 'Findings' },
          `These findings, and the charts that follow, rest on the ${count} cases that ${shared.models.join(', ')} all ran.`,
          { list: findings(shared) },
          ...comparisonBlocks(shared, comparisons),
          ...breakdownBlocks(shared),
          ...coverageBlocks(shared),
        ]
      : [{ warning: 'There is no case that every model ran, so they cannot be ranked.' }];
  return {
    title: `Back-test of ${result.models.join(', ')}`,
    subtitle: result.label,
    blocks: [
      result,
      ...analysis,
      ...failureBlocks(result),
      { heading: 'Method' },
      `A case is a population and an origin with at least ${minimumYears} observed years up to it and ${horizon} after it. Each model saw nothing after the origin, in any population. ${scored}`,
      ...credits,
      ...(command ? [`To run it again with lexis-lab ${VERSION}:`, { code: command }] : []),
    ],
  };
}
