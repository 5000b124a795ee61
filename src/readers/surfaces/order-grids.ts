// Gives a surface the birth orders of its own file, or else those of another.
import { InputError } from '../../core/errors.js';
import { option } from '../../core/option-names.js';
import type { Shape } from '../../demography/shape.js';
import { range } from '../../numerics/vectors.js';
import { NoSeriesError } from '../messages.js';
import type { LoadOptions } from '../options.js';
import type { Holding } from './layers.js';
import { readOrders, type OrderSchedules } from './orders.js';
import { readLayers, type Candidate, type Layers } from './quantities.js';
import { isTailAge, type Grids } from './thin-tails.js';

/** Births by order, and where they came from. */
interface Orders {
  holding: Holding;
  schedules: OrderSchedules;
  notes: Set<string>;
}

/** The orders in another file. One that is faulty, or of another shape, lends none. */
function lentBy(holding: Holding, shape: Shape, { where, ages }: LoadOptions): Orders[] {
  const notes = new Set([`The shares of the birth orders are from ${holding.dataset.input.name}.`]);
  try {
    const remarks = { notes: new Set<string>(), warnings: new Set<string>() };
    const layers = readLayers(
      '',
      { population: '', main: holding },
      { where, ages, shape },
      remarks,
    );
    const isAlike = ((layers.rates ?? layers.births)?.shape ?? 'RR') === shape;
    const schedules = isAlike && readOrders(holding, layers, notes);
    return schedules ? [{ holding, schedules, notes }] : [];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** The age nearest to `age`, towards the middle of life, that has births of known order. */
function nearestKnown(orders: readonly Float64Array[], age: number): number {
  const step = Math.sign(30 - age);
  const isEmpty = (at: number): boolean =>
    Number.isNaN(orders[0][at]) ? isTailAge(at) : !orders.some((order) => order[at] > 0);
  while (age !== 30 && isEmpty(age)) age += step;
  return age;
}

/** The orders on a surface's grid, and the file that has them. Of several files, the latest counts. */
export function orderGrids(
  who: string,
  { main, lenders = [] }: Candidate,
  layers: Layers,
  { firstYear, firstAge, lastAge, rates, shape }: Grids & { shape: Shape },
  options: LoadOptions,
  notes: Set<string>,
): { orders: Float64Array[]; holding: Holding } | undefined {
  const ages = range(firstAge, lastAge);
  const years = range(firstYear, firstYear + rates.length / ages.length - 1);
  const ownNotes = new Set<string>();
  const own = readOrders(main, layers, ownNotes);
  const yearsOf = ({ schedules }: Orders): number[] => years.filter((year) => schedules.has(year));
  const best = (
    own
      ? [{ holding: main, schedules: own, notes: ownNotes }]
      : lenders.flatMap((lender) => lentBy(lender, shape, options))
  )
    .filter((each) => yearsOf(each).length > 0)
    .sort((a, b) => yearsOf(b).at(-1)! - yearsOf(a).at(-1)! || yearsOf(a)[0] - yearsOf(b)[0])
    .at(0);
  for (const note of best?.notes ?? ownNotes) notes.add(note);
  if (!best) {
    if (!options.byOrder) return undefined;
    throw new NoSeriesError(
      `${who} has no births by order: give a table that has them, such as the HFD's asfrRRbo.txt, or leave out ${option('byOrder')}. ${[...ownNotes].join(' ')}`.trim(),
    );
  }
  const orders = best.schedules.get(yearsOf(best)[0])!.map(() => rates.map(() => NaN));
  for (const year of yearsOf(best)) {
    const given = best.schedules.get(year)!;
    ages.forEach((age, i) => {
      const known = nearestKnown(given, age);
      orders.forEach((grid, k) => (grid[(year - firstYear) * ages.length + i] = given[k][known]));
    });
  }
  return { orders, holding: best.holding };
}
