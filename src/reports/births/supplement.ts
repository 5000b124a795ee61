import { barChart } from '../../charts/general.js';
import { Table } from '../../core/table.js';
import type { BirthsForecast } from '../../demography/births/births-forecast.js';
import type { BirthsChange } from '../../demography/births/decomposition.js';
import { observedBirths } from '../../demography/births/observed.js';
import type { Surface } from '../../demography/surface.js';
import { keyYears } from '../forecast/findings.js';
import { intervalTable, measureFan } from '../forecast/page.js';
import type { Supplement } from '../forecast/supplement.js';
import type { Block } from '../html/page.js';
import { changeFinding, heldOutFinding, numberFinding } from './findings.js';

function changeBlocks(changes: readonly BirthsChange[]): Block[] {
  if (changes.length === 0) return [];
  const tables = changes.map((change) => change.toTable().rows);
  const spans = changes.map(({ from, to }) => `${from} to ${to}`);
  const bars = tables.flatMap((rows, i) => rows.map((row) => ({ ...row, years: spans[i] })));
  const rows = tables[0].map((row, part) => ({
    'Due to': row['due to'],
    ...Object.fromEntries(spans.map((span, i) => [span, tables[i][part].births])),
  }));
  return [
    'Births change because there are more or fewer women, because more or fewer of them are at the ages at which most children are born, and because the rates change. The three parts add up to the change in the point forecast.',
    barChart(bars, {
      y: 'due to',
      x: 'births',
      series: 'years',
      title: 'Why births change',
      xTitle: 'Change in births (number a year)',
      surface: changes[0],
    }),
    new Table(rows, { caption: 'Change in births' }),
  ];
}

/** What a forecast of births adds to the outputs. `heldOut` holds the years after the jump-off. */
export function birthsSupplement(births: BirthsForecast, heldOut?: Surface): Supplement {
  const { firstAge, lastAge, births: counted } = births.forecast.observed;
  const estimate = births.byYear();
  const outcomes = heldOut && observedBirths(heldOut.withAges(firstAge, lastAge));
  const changes = keyYears(estimate)
    .map((year) => births.change(undefined, year))
    .filter(({ from, to }) => from < to);
  return {
    tables: { 'births.csv': estimate },
    findings: [
      numberFinding(estimate, counted !== undefined),
      ...changes.slice(0, 1).map(changeFinding),
      outcomes && heldOutFinding(estimate, outcomes),
    ].filter((finding) => finding !== undefined),
    notes: births.notes,
    warnings: births.warnings,
    blocks: () => [
      { heading: 'Births' },
      measureFan(estimate, { heldOut: outcomes }),
      intervalTable(estimate, estimate.index, 0),
      ...changeBlocks(changes),
    ],
  };
}
