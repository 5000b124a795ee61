// One population's part of one file, as schedules of rates, births and exposure.
import { InputError } from '../../core/errors.js';
import { option } from '../../core/option-names.js';
import { SHAPE_NAMES, type Shape } from '../../demography/shape.js';
import { wppRevision } from '../files/wpp-names.js';
import { NoSeriesError, yearRuns } from '../messages.js';
import type { LoadOptions, Quantity } from '../options.js';
import type { Dataset } from '../tables/dataset.js';
import { ageOfCell, partOfCell, WHOLE, yearOfCell, type Slice } from '../tables/slice.js';
import { ungroup, type Schedules, type Ungrouped } from './schedules.js';
import { applyWhere, filtered, selectCells, withOneShape, type Cells } from './select.js';
import { joinTriangles } from './triangles.js';

/** One population's slices in one file. */
export interface Holding {
  dataset: Dataset;
  /** Undefined where the file names none. */
  population?: string;
  name?: string;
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
}

/** The revision of the World Population Prospects that is assumed where the file's name gives none. */
const LATEST_WPP = 2024;

/** Leaves out what a publisher puts beside its observed single ages. */
function withoutExtras({ dataset, slices }: Holding, notes: Set<string>): readonly Slice[] {
  if (dataset.publisher === 'Eurostat') {
    // Their rates are per year of age, and many years lack them.
    const inner = slices.map((slice) =>
      filtered(slice, (cell) =>
        [ageOfCell(cell)].every(({ from, to }) => from === to || (to >= 15 && from <= 49)),
      ),
    );
    if (inner.some((slice, i) => slice !== slices[i] && slice.quantity !== 'exposure'))
      notes.add('The groups under 15 and over 49 were left out.');
    return inner;
  }
  if (dataset.publisher !== 'WPP') return slices;
  const revision = wppRevision(dataset.input.name) ?? LATEST_WPP;
  notes.add(`Projections, from ${revision} on, were left out.`);
  const variant = (slice: Slice): string =>
    slice.labels.get('Variant') ?? slice.labels.get('variant') ?? '';
  const central = slices.filter((slice) => /^(?:medium|estimates)$/i.test(variant(slice)));
  return (central.length > 0 ? central : slices).map((slice) =>
    filtered(slice, (cell) => yearOfCell(cell) < revision + (slice.countedAt === 'start' ? 1 : 0)),
  );
}

/** The slices of a holding that the options leave. */
export function chosenSlices(
  holding: Holding,
  options: LoadOptions,
  notes: Set<string>,
): readonly Slice[] {
  const slices = applyWhere(withoutExtras(holding, notes), options.where).filter(
    (slice) => slice.cells.length > 0,
  );
  return withOneShape(slices, options.shape);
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

/** The layer that some slices give. For exposure, `shape` is that of the births. */
export function layerOf(
  who: string,
  slices: readonly Slice[],
  quantity: Quantity,
  shape: Shape | undefined,
  notes: Set<string>,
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
  const layer = {
    ...ungroup(numbers, quantity, notes),
    shape: own,
    per,
    approximate: cells.triangles && quantity === 'rates',
  };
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
