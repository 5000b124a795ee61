import type { Chart } from '../../charts/chart.js';
import { fanChart, type FanChartOptions } from '../../charts/fan.js';
import { distinct, spread } from '../../charts/figure.js';
import { smallMultiples } from '../../charts/multiples.js';
import { rankChart, traceChart } from '../../charts/posterior.js';
import { scheduleChart } from '../../charts/schedule.js';
import { percent } from '../../charts/text.js';
import { formatValue, Table } from '../../core/table.js';
import { VERSION } from '../../core/version.js';
import type { Estimate } from '../../demography/estimate.js';
import type { Forecast } from '../../demography/forecast.js';
import type { ForecastSummary } from '../../demography/forecast-summary.js';
import { isScenario } from '../../demography/scenarios/given-tfr.js';
import { agesInWords, type Surface } from '../../demography/surface.js';
import { shareCovered, type Score } from '../../evaluation/score.js';
import { commandLine } from '../command-line.js';
import { describeSurface } from '../describe-surface.js';
import type { Block, Page } from '../html/page.js';
import { warningsOf, type Invocation, type Results } from './run.js';
import { unCredit } from './un-comparison.js';

/** The years of data that a fan shows before its forecast. */
const HISTORY = 45;

/** What an interval means. */
export const HOW_TO_READ =
  'If the model is right, an 80% interval holds the outcome four times in five.';

/** What a reader must know before any number. */
export function cautions(summary: ForecastSummary, warnings = warningsOf(summary)): Block[] {
  const { simulated, split } = summary.observed.source;
  return [
    ...(simulated ? ['The data are simulated. Nothing here describes a real population.'] : []),
    ...(split
      ? ['Single ages were split from age groups, so the detail by age is an estimate.']
      : []),
    ...warnings,
  ].map((warning) => ({ warning }));
}

/** The first of some years or cohorts, every fifth, and the last. */
export function intervalTable(
  estimate: Estimate,
  keys: readonly number[],
  digits: number,
  caption?: string,
): Table {
  const shown = keys.filter((key, i) => i === 0 || key % 5 === 0 || i === keys.length - 1);
  const text = (...values: number[]): string =>
    values.map((value) => value.toFixed(digits)).join(' to ');
  const rows = shown.map((key) => {
    const { mean, q10, q90, q025, q975 } = estimate.at(key);
    return {
      [estimate.axis === 'year' ? 'Year' : 'Cohort']: key,
      Forecast: text(mean),
      '80% interval': text(q10, q90),
      '95% interval': text(q025, q975),
    };
  });
  return new Table(rows, { caption });
}

/** A measure's fan, after the last decades of its history. */
export function measureFan(estimate: Estimate, options: FanChartOptions): Chart {
  const since = (estimate.observed?.index.at(-1) ?? estimate.index[0]) - HISTORY;
  return fanChart(estimate, { ...options, since });
}

/** A measure's fan and table, or `otherwise` if nothing of it is forecast. */
function measureBlocks(
  estimate: Estimate,
  digits: number,
  options: FanChartOptions,
  otherwise: string,
): Block[] {
  const open = estimate.index.filter((key) => !estimate.observed?.index.includes(key));
  if (open.length === 0) return [otherwise];
  return [measureFan(estimate, options), intervalTable(estimate, open, digits)];
}

function scheduleBlocks(forecast: Forecast, heldOut?: Surface): Block[] {
  const { years, observed } = forecast;
  const shown =
    years.length > 10 ? [years[0], years[4], years[9], years[years.length - 1]] : spread(years, 4);
  const last = observed.years.findLast((year) =>
    observed.ages.some((age) => observed.has(year, age)),
  )!;
  const reference = scheduleChart(observed, {
    years: [last],
    label: `Observed in ${last}`,
    colour: 'black',
    dashed: true,
  });
  const panels = shown.map((year) => [
    year,
    fanChart(forecast.schedule(year), { heldOut }).with(reference),
  ]);
  return [smallMultiples(Object.fromEntries(panels), { title: 'Fertility by age' })];
}

/** A score in words, down the page, so that it fits a phone. */
export function scoreTable(score: Score): Table {
  const byAge = score.cells.length > 0;
  const rows = [
    ['Root mean square error of the rates', byAge && formatValue(score.rateRmse)],
    ['Mean absolute error of the TFR', formatValue(score.tfrMae)],
    ['Ranked probability score (CRPS)', byAge && formatValue(score.crps)],
    ...[0.5, 0.8, 0.95].map((level) => [
      `${byAge ? 'Rates' : 'TFRs'} inside their ${percent(level)} interval`,
      `${Math.round(100 * shareCovered(byAge ? score.cells : score.tfr, level))}%`,
    ]),
  ].flatMap(([measure, value]) => (value ? { measure, value } : []));
  return new Table(rows, { caption: score.toTable().caption });
}

function diagnosticBlocks({ fit, score }: Results): Block[] {
  const blocks: Block[] = [];
  if (fit) {
    const { rows, caption, notes } = fit.toTable();
    blocks.push(new Table(rows, { caption }), { list: notes });
  }
  if (fit?.posterior) {
    const options = { surface: fit.surface };
    blocks.push(
      'The charts show the parameters that mixed worst. Chains can be trusted when R-hat is below 1.01 and every effective sample size (ESS) is above 400.',
      traceChart(fit.posterior, undefined, options),
      rankChart(fit.posterior, undefined, options),
    );
  }
  const untested =
    'No later years were held out. To see how the model would have done, forecast from an earlier jump-off.';
  blocks.push(score ? scoreTable(score) : untested);
  return blocks;
}

/** How to make a report again. */
export function reproductionBlocks(invocation?: Invocation): Block[] {
  return [
    { heading: 'Reproduce it' },
    ...(invocation
      ? [
          `With lexis-lab ${VERSION} and the same data, run:`,
          { code: commandLine(invocation.command, invocation.platform) },
        ]
      : [
          `This report was written by a program that uses lexis-lab ${VERSION}. Run that program again.`,
        ]),
  ];
}

function provenanceBlocks({ forecast, fit, un, invocation }: Results): Block[] {
  const surface = fit?.surface ?? forecast.observed;
  const { credit, digest } = surface.source;
  return [
    { heading: 'Data' },
    describeSurface(surface),
    credit ?? 'The source names nobody to credit.',
    ...(digest ? [`SHA-256: ${digest}`] : []),
    ...(un ? [unCredit(un)] : []),
    ...reproductionBlocks(invocation),
  ];
}

/** The TFR of the forecast and of those beside it, in one chart. */
function comparisonBlocks({ forecast, beside = {} }: Results): Block[] {
  const name = isScenario(forecast) ? 'This scenario' : 'This forecast';
  const all = Object.entries({ [name]: forecast, ...beside });
  if (all.length === 1) return [];
  const tfrs = Object.fromEntries(all.map(([key, each]) => [key, each.tfr()]));
  return [fanChart(tfrs, { since: forecast.observed.lastYear - HISTORY })];
}

function ageGroupBlocks({ summary, ageGroups }: Results): Block[] {
  if (!ageGroups) return [];
  const groups = summary.byAgeGroup();
  const since = summary.observed.lastYear - HISTORY;
  const panels = Object.entries(groups.rates)
    .filter((_, i) => groups.groups[i].firstAge >= 15 && groups.groups[i].lastAge < 50)
    .map(([name, rate]) => [`Ages ${name}`, fanChart(rate, { since })]);
  if (panels.length === 0) return [];
  return [smallMultiples(Object.fromEntries(panels), { title: 'Fertility by age group' })];
}

/** The timing of births and the cohorts, which TFRs alone do not have. */
function ageBlocks(results: Results, heldOut?: Surface): Block[] {
  const { forecast, summary } = results;
  return [
    { heading: 'Timing of births' },
    ...scheduleBlocks(forecast, heldOut),
    ...ageGroupBlocks(results),
    ...measureBlocks(
      summary.meanAge(),
      1,
      { heldOut },
      'No births are forecast, so there is no mean age.',
    ),
    { heading: 'Cohorts' },
    ...measureBlocks(
      summary.completedFertility(),
      2,
      { heldOut },
      'No cohort is completed by the forecast. Choose a longer horizon.',
    ),
  ];
}

/** The report of a forecast: findings first, then each measure, the diagnostics and the sources. */
export function reportOf(results: Results): Page {
  const { summary, score, un, findings, notes, warnings, supplements } = results;
  const { observed, years, model } = summary;
  const heldOut = score?.cells.length
    ? results.heldOut?.withAges(observed.firstAge, observed.lastAge)
    : score && results.heldOut;
  const span = distinct([years[0], years.at(-1)]).join('–');
  const straddling =
    "Each rate is a cohort's at one age, and so spans two calendar years. It is filed under the first.";
  return {
    title: `Fertility ${isScenario(summary) ? 'scenario' : 'forecast'}: ${observed.label}`,
    subtitle: `${span}, ${agesInWords(observed)}. Made by the ${model} model from data to ${observed.jumpOff}.`,
    blocks: [
      ...cautions(summary, warnings),
      { heading: 'Main findings' },
      { list: findings },
      ...notes.map((assumption) => ({ assumption })),
      HOW_TO_READ,
      { heading: 'Total fertility rate' },
      ...(observed.shape === 'VH' ? [straddling] : []),
      ...measureBlocks(summary.tfr(), 2, { heldOut, un }, ''),
      ...comparisonBlocks(results),
      ...(observed.source.tfrOnly ? [] : ageBlocks(results, heldOut)),
      ...supplements.flatMap((supplement) => supplement.blocks()),
      { heading: 'Model and diagnostics' },
      ...diagnosticBlocks(results),
      ...provenanceBlocks(results),
    ],
  };
}
