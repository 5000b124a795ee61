// What a forecast by birth order adds to the tables and the report.
import type { Chart } from '../../charts/chart.js';
import { scatterChart } from '../../charts/general.js';
import { smallMultiples } from '../../charts/multiples.js';
import { Table } from '../../core/table.js';
import {
  byOrder,
  type BirthOrders,
  type OrderForecast,
} from '../../demography/birth-order/index.js';
import { lastYearByOrder } from '../../demography/birth-order/history.js';
import type { Estimate } from '../../demography/estimate.js';
import { orderInWords } from '../../demography/measures.js';
import type { Series } from '../../demography/series.js';
import type { Surface } from '../../demography/surface.js';
import { range } from '../../numerics/vectors.js';
import { intervalTable, measureFan } from '../forecast/page.js';
import type { Supplement } from '../forecast/supplement.js';
import type { Block } from '../html/page.js';
import { NO_COHORT, orderFindings } from './findings.js';

/** A measure's fan, with rings for what happened if that is known. */
function fanOf(estimate: Estimate, heldOut?: Series): Chart {
  const fan = measureFan(estimate, {});
  const rings = (heldOut?.index ?? [])
    .filter((x) => estimate.index.includes(x) && !estimate.observed?.index.includes(x))
    .map((x) => ({ x, y: heldOut!.at(x) }));
  const style = { label: 'Held out', colour: 'black', hollow: true } as const;
  return rings.length > 0 ? fan.with(scatterChart(rings, { x: 'x', y: 'y', ...style })) : fan;
}

/** Every fifth cohort's progression ratios, and the last one's. */
function progressionTable(orders: OrderForecast): Table {
  const ratios = range(1, orders.count - 1).map((order) => orders.progression(order));
  const { index } = ratios[0];
  const rows = index
    .filter((cohort, i) => cohort % 5 === 0 || i === index.length - 1)
    .slice(-10)
    .map((cohort) => {
      const cells = ratios.map((ratio, parity) => {
        const at = ratio.index.includes(cohort) ? ratio.at(cohort) : undefined;
        const [mean, lower, upper] = [at?.mean, at?.q10, at?.q90].map((end) => end?.toFixed(2));
        return [
          `${parity} to ${parity + 1}`,
          lower === upper ? mean : `${mean} (${lower} to ${upper})`,
        ];
      });
      return { Cohort: cohort, ...Object.fromEntries(cells) };
    });
  const caption =
    'Parity progression: of the women with so many children, the share who have another (80% interval)';
  return new Table(rows, { caption });
}

function blocksOf(orders: OrderForecast, truth?: BirthOrders): Block[] {
  const childless = orders.childless();
  const open = childless.index.filter((cohort) => !childless.observed?.index.includes(cohort));
  const panels = range(1, orders.count).map((order) => [
    `${orderInWords(order, orders.count).replace(/./, (first) => first.toUpperCase())} births`,
    fanOf(orders.tfr(order), truth?.tfr(order)).withOptions({ yTitle: 'Children per woman' }),
  ]);
  return [
    { heading: 'Birth order' },
    smallMultiples(Object.fromEntries(panels), { title: 'Total fertility rate by birth order' }),
    fanOf(orders.meanAge(1), truth?.meanAge(1)),
    'While births move to later ages, each year has fewer of them, even if families end up as large. The tempo-adjusted rate takes that out. It is unsteady from year to year, so read several years together.',
    fanOf(orders.adjustedTfr(), truth?.adjustedTfr()),
    ...(childless.index.length > 0
      ? [
          fanOf(childless, truth?.childless()),
          intervalTable(childless, open.length > 0 ? open : childless.index, 3),
          progressionTable(orders),
        ]
      : [NO_COHORT]),
  ];
}

/** The measures, findings and charts of a forecast by order. `heldOut` has the years that it did not see. */
export function orderSupplement(orders: OrderForecast, heldOut?: Surface): Supplement {
  const { firstAge, lastAge } = orders.total.observed;
  const later = heldOut?.orders?.length === orders.count && heldOut.withAges(firstAge, lastAge);
  const isComparable = later && lastYearByOrder(later) !== undefined;
  const each = range(1, orders.count);
  return {
    period: [
      ...each.map((order) => orders.tfr(order)),
      orders.adjustedTfr(),
      ...each.map((order) => orders.meanAge(order)),
    ],
    tables: { 'childless.csv': orders.childless() },
    findings: orderFindings(orders),
    notes: orders.notes,
    warnings: orders.warnings,
    blocks: () => blocksOf(orders, isComparable ? byOrder(later) : undefined),
  };
}
