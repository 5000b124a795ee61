// A series' births by order. They are read after its totals, and never change those.
import { InputError } from '../../core/errors.js';
import { MOST_ORDERS } from '../../demography/measures.js';
import type { AgeGroup } from '../../demography/split-ages.js';
import { range, sum } from '../../numerics/vectors.js';
import { OPEN } from '../labels/ages.js';
import { orderHeaded, orderNamed, type OrderGroup } from '../labels/orders.js';
import { BIRTH_ORDER, plain } from '../labels/vocabulary.js';
import { yearRuns } from '../messages.js';
import type { Quantity } from '../options.js';
import {
  ageOfCell,
  HEADING,
  headingsOf,
  SECTION,
  SERIES,
  SHEET,
  valuesOf,
  yearOfCell,
  type Slice,
} from '../tables/slice.js';
import { layerOf, type Holding, type Layer } from './layers.js';
import { totalOf } from './plausible.js';
import type { Layers } from './quantities.js';
import { finest, type Schedules } from './schedules.js';
import { filtered } from './select.js';

/** Each year's schedules by order, the last for all higher orders too. Only their proportions count. */
export type OrderSchedules = Map<number, Float64Array[]>;

/** The numbers under one label. */
interface Part extends OrderGroup {
  schedules: Schedules;
}

/** A share of a year's births that rounding could explain. */
const ROUNDING = 0.005;
/** The share of a year's births that the known orders must make up, at least and at most. */
const KNOWN_SHARE = [0.5, 1.02];
const RAKING_ROUNDS = 20;

/** The orders that a label stands for. In a column of orders, it may have any other words. */
function orderUnder(heading: string, label: string): OrderGroup | undefined {
  if (BIRTH_ORDER.test(plain(heading))) return orderNamed(label);
  return [HEADING, SECTION, SERIES, SHEET].includes(heading) ? orderHeaded(label) : undefined;
}

/** The slices that divide a layer's numbers by order, label by label. */
function slicesByOrder(holding: Holding, whole: Layer): (OrderGroup & { slices: Slice[] })[] {
  const [{ population, quantity }] = whole.slices;
  const columns = holding.dataset.orderColumns?.filter((each) => each.population === population);
  const all = holding.slices
    .concat(columns ?? [])
    .filter((slice) => !quantity || (slice.quantity ?? quantity) === quantity);
  const headings = headingsOf(all);
  // Eurostat has the order twice, as a code and in words.
  const ofOrder = headings.filter((each) => {
    const labels = [...valuesOf(all, each)];
    return labels.length > 1 && labels.some((label) => orderUnder(each, label));
  });
  if (ofOrder.length === 0) return [];
  const [heading] = ofOrder;
  // One order that was picked is the whole series.
  const [chosen, other] = valuesOf(whole.slices, heading);
  if (other === undefined && orderUnder(heading, chosen)) return [];
  const seriesOf = ({ labels, periods }: Slice): string =>
    [!periods, ...headings.map((each) => ofOrder.includes(each) || labels.get(each))].join('\n');
  const cells = new Map<string, Set<number>>();
  for (const slice of whole.slices)
    cells.set(seriesOf(slice), new Set([...(cells.get(seriesOf(slice)) ?? []), ...slice.cells]));
  const alike = all.flatMap((slice) => {
    const wanted = cells.get(seriesOf(slice));
    const kept = wanted && filtered(slice, (cell) => wanted.has(cell));
    // A dash is read as −0. Under an order it is nil at any age, and adding 0 makes it so.
    return kept && (kept.fault ?? kept.values.some(Boolean))
      ? { ...kept, values: kept.values.map((x) => x + 0) }
      : [];
  });
  return [...valuesOf(alike, heading)].flatMap((label) => {
    const group = orderUnder(heading, label);
    const slices = alike.filter(({ labels }) => labels.get(heading) === label);
    return group ? { ...group, slices } : [];
  });
}

/**
 * One year's schedules by order, the order from which they are not told apart, and whether that was
 * given the rest of the total. Undefined if they do not make up the year's total.
 */
function ordersIn(
  year: number,
  total: Float64Array,
  parts: readonly Part[],
): { orders: Float64Array[]; top: number; hasRest: boolean } | undefined {
  const given = finest(
    parts.filter(({ schedules }) => schedules.has(year)).sort((a, b) => a.from - b.from),
  );
  const known = given.filter(({ from }) => from > 0);
  if (known[0]?.from !== 1) return undefined;
  const orders = range(1, MOST_ORDERS).map(() => new Float64Array(OPEN + 1));
  const rest = total.slice();
  for (const { from, schedules } of given) {
    schedules.get(year)!.forEach((value, age) => {
      rest[age] -= value || 0;
      if (from > 0) orders[Math.min(from, MOST_ORDERS) - 1][age] += value || 0;
    });
  }
  const births = totalOf(total);
  const share = sum(orders.map(totalOf)) / births;
  let top = Math.min(MOST_ORDERS, ...known.map(({ from, to }) => (to > from ? from : Infinity)));
  const last = known.at(-1)!.to;
  const fallShort = totalOf(rest) > ROUNDING * births;
  if (fallShort) {
    if (known.slice(0, top).some(({ from }, i) => from !== i + 1)) return undefined;
    // What the orders leave of the total is of higher orders, unless the last one has those.
    if (last < OPEN) {
      top = Math.min(top, last + 1);
      rest.forEach((value, age) => (orders[top - 1][age] += Math.max(0, value) || 0));
    }
  }
  if (!(share <= KNOWN_SHARE[1] && sum(orders.map(totalOf)) >= KNOWN_SHARE[0] * births && top > 1))
    return undefined;
  rest.forEach((value, age) => {
    const hasGap = known.some(({ schedules }) => Number.isNaN(schedules.get(year)![age]));
    if (Number.isNaN(value) || (hasGap && value > ROUNDING * births)) orders[0][age] = NaN;
  });
  return { orders, top, hasRest: fallShort && last < OPEN };
}

/**
 * Each order's age groups were split apart from the total's. This scales the orders in turn to the
 * total at each age and to their own share of each group, until both hold.
 */
function rake(orders: Float64Array[], total: Float64Array, { from, to }: AgeGroup): void {
  const parts = orders.map((order) => order.subarray(from, to + 1));
  const targets = parts.map(sum);
  for (let round = 0; round < RAKING_ROUNDS; round++) {
    const scales = parts[0].map((_, i) => total[from + i] / sum(parts.map((part) => part[i])));
    if (!scales.every(Number.isFinite)) return;
    parts.forEach((part, k) => {
      const scaled = part.map((value, i) => value * scales[i]);
      part.set(scaled.map((value) => value && (value * targets[k]) / sum(scaled)));
    });
  }
}

function ordersOfLayer(
  holding: Holding,
  quantity: Quantity,
  whole: Layer,
  notes: Set<string>,
): OrderSchedules | undefined {
  const parts = slicesByOrder(holding, whole).map(({ slices, ...group }) => {
    const fault = slices.find((slice) => slice.fault)?.fault;
    if (fault) throw new InputError(fault);
    const { schedules } = layerOf(slices[0].place, slices, quantity, whole.shape, new Set());
    return { ...group, schedules };
  });
  if (parts.length === 0) return undefined;
  const found: OrderSchedules = new Map();
  const misfits: number[] = [];
  let top = Math.min(MOST_ORDERS, Math.max(...parts.map(({ from }) => from)) + 1);
  for (const [year, total] of whole.schedules) {
    const own = ordersIn(year, total, parts);
    if (own) found.set(year, own.orders);
    else if (parts.some(({ from, schedules }) => from > 0 && schedules.has(year)))
      misfits.push(year);
    top = Math.min(top, own?.top ?? top);
    if (own?.hasRest)
      notes.add('What the birth orders leave of the total was taken as higher orders.');
  }
  if (misfits.length > 0)
    notes.add(`Birth orders that do not add up to the total were left out: ${yearRuns(misfits)}.`);
  // A last order that leaves nothing of the total has the higher ones in it.
  while (top > 1 && ![...found.values()].some((orders) => sum(orders.slice(top - 1).map(totalOf))))
    top--;
  if (top < 2) return undefined;
  const cells = whole.split ? [...new Set(whole.slices.flatMap((slice) => slice.cells))] : [];
  for (const [year, orders] of found) {
    for (const higher of orders.splice(top))
      higher.forEach((value, age) => (orders[top - 1][age] += value));
    const groups = cells.filter((cell) => yearOfCell(cell) === year).map(ageOfCell);
    for (const group of finest(groups)) rake(orders, whole.schedules.get(year)!, group);
  }
  if (parts.some(({ from }) => from === 0))
    notes.add('Births of unknown order were spread over the known orders at each age.');
  return found;
}

/** The orders of a holding's births or rates, if it has any that can be read. */
export function readOrders(
  holding: Holding,
  layers: Layers,
  notes: Set<string>,
): OrderSchedules | undefined {
  for (const quantity of ['rates', 'births'] as const) {
    try {
      const found = layers[quantity] && ordersOfLayer(holding, quantity, layers[quantity], notes);
      if (found) return found;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      notes.add(`The birth orders were left out: ${error.message}`);
    }
  }
  return undefined;
}
