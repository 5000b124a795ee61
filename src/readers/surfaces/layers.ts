// One population's part of one file, as schedules of rates, births and exposure.
import { InputError } from '../../core/errors.js';
import { option } from '../../core/option-names.js';
import { SHAPE_NAMES, type Shape } from '../../demography/shape.js';
import { NoSeriesError, yearRuns } from '../messages.js';
import type { Quantity } from '../options.js';
import type { Dataset } from '../tables/dataset.js';
import { partOfCell, WHOLE, type Slice } from '../tables/slice.js';
import { yearlySchedules } from './periods.js';
import { totalOf } from './plausible.js';
import { ungroup, type Schedules, type Ungrouped } from './schedules.js';
import { selectCells, type Cells } from './select.js';
import { joinTriangles } from './triangles.js';

/** One population's slices in one file. */
export interface Holding {
  dataset: Dataset;
  /** Undefined where the file names none. */
  population?: string;
  name?: string;
  /** The code is the file's own, and only looks like one of ISO's. */
  hasOwnCode?: boolean;
  slices: readonly Slice[];
}

/** One quantity by year and single age. */
export interface Layer extends Ungrouped {
  /** Undefined where nothing says what the cells are. */
  shape?: Shape;
  /** The number of women that the file says its rates are for. */
  per?: number;
  /** The rates are means of two triangles. */
  approximate: boolean;
  /** The years were estimated from periods of several. */
  interpolated: boolean;
  /** Each year's sum over age, or each period's by its first year, before any interpolation. */
  sums: Map<number, number>;
  /** The slices that the numbers came from. */
  slices: readonly Slice[];
}

/** The women of a year are the mean of those at its start and at its end. */
function midYear(
  counts: Schedules,
  countedAt: 'start' | 'end',
  shape: Shape | undefined,
): Schedules {
  const schedules: Schedules = new Map();
  for (const [year, start] of counts) {
    const end = counts.get(year + 1);
    // Women who reach an age during a year are a year younger at its start.
    const lag = shape === 'VV' ? 1 : 0;
    if (end)
      schedules.set(
        countedAt === 'start' ? year : year + 1,
        end.map((count, age) => (start[age - lag] + count) / 2),
      );
  }
  return schedules;
}

function shapeOf(
  who: string,
  cells: Cells,
  wanted: Shape | undefined,
  notes: Set<string>,
): Shape | undefined {
  if (cells.triangles) return wanted ?? 'RR';
  const own = cells.slices.find((slice) => slice.shape)?.shape;
  if (own && wanted && own !== wanted) {
    throw new NoSeriesError(
      `${who} is ${own} (${SHAPE_NAMES[own]}), and only Lexis triangles can give ${wanted}: leave out ${option('shape')}, or give a TR or ${wanted} file.`,
    );
  }
  if (
    !own &&
    !wanted &&
    cells.slices.some((slice) => slice.cells.some((cell) => partOfCell(cell) !== WHOLE))
  ) {
    notes.add(
      `The cohort column does not settle the shape: if it is not RR, give ${option('shape')}.`,
    );
  }
  return own;
}

/** The sum over age of each year that has all the main ages. */
export function sumsOf(schedules: Schedules): Map<number, number> {
  const whole = [...schedules].filter(
    ([, schedule]) => !schedule.subarray(20, 40).some(Number.isNaN),
  );
  return new Map(whole.map(([year, schedule]) => [year, totalOf(schedule)]));
}

/** The layer that some slices give. For exposure, `shape` is that of the births. */
export function layerOf(
  who: string,
  slices: readonly Slice[],
  quantity: Quantity,
  shape: Shape | undefined,
  notes: Set<string>,
  isTiny = false,
): Layer {
  const cells = selectCells(slices, quantity, notes);
  const { per, inThousands, countedAt } = cells.slices[0];
  const isStock =
    quantity === 'exposure' && countedAt !== undefined && !cells.triangles && shape !== 'VH';
  const own = isStock ? undefined : shapeOf(who, cells, shape, notes);
  let numbers = cells.triangles ? joinTriangles(cells, own!, quantity === 'rates') : cells;
  if (inThousands && quantity !== 'rates') {
    numbers = {
      ...numbers,
      values: numbers.values.map((value) => value && Number((1000 * value).toPrecision(15))),
    };
    notes.add(`The ${quantity === 'births' ? 'births' : 'women'} are given in thousands.`);
  }
  const ungrouped = ungroup(numbers, quantity, notes, isTiny);
  const ends = new Map(cells.slices.flatMap(({ periods }) => [...(periods ?? [])]));
  const layer = {
    ...ungrouped,
    sums: sumsOf(ungrouped.schedules),
    slices: cells.slices,
    interpolated: ends.size > 0,
    shape: own,
    per,
    approximate: cells.triangles && quantity === 'rates',
  };
  if (layer.interpolated) {
    // Births of a period may be its total or its yearly mean, and nothing tells which.
    if (quantity !== 'rates')
      throw new InputError(
        `${who} has counts for periods of several years: give rates for them, or counts for single years.`,
      );
    layer.schedules = yearlySchedules(layer.schedules, ends);
  }
  if (layer.approximate) notes.add('Each rate is the mean of two Lexis triangles.');
  if (isStock) {
    layer.schedules = midYear(layer.schedules, countedAt, shape);
    notes.add(
      `Exposure is the mean of the women on two successive ${countedAt === 'start' ? '1 Januaries' : '31 Decembers'}.`,
    );
  }
  if (layer.schedules.size === 0) {
    throw new InputError(
      isStock
        ? `${who} counts women on one date only: give two successive years, or the mid-year population.`
        : `${who} has no year with values by age: check that the table is complete.`,
    );
  }
  const provisional = cells.slices
    .flatMap((slice) => [...slice.provisionalYears])
    .filter((year) => layer.schedules.has(year));
  if (provisional.length > 0) notes.add(`Provisional: ${yearRuns(provisional)}.`);
  return layer;
}
