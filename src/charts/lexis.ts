import { InputError, requireWhole } from '../core/errors.js';
import { Forecast } from '../demography/forecast.js';
import { MEASURE_TITLES, type Cell } from '../demography/measures.js';
import type { Shape } from '../demography/shape.js';
import { requireAges, type Surface } from '../demography/surface.js';
import { range } from '../numerics/vectors.js';
import type { Chart } from './chart.js';
import { withDefaults, type Datum, type Layer } from './figure.js';
import { heatChart, type ShadingOptions } from './heat.js';
import type { ChartOptions } from './options.js';
import { plot } from './plot.js';
import { columnTitle } from './rows.js';

/** Options of {@link lexisChart}. */
export interface LexisChartOptions extends ShadingOptions {
  /** What to draw in place of the rates, such as residuals. NaN leaves a cell blank. */
  value?: (year: number, age: number) => number;
  /** Draws a forecast's errors: its rates less those of this surface. */
  heldOut?: Surface;
  /** The first year drawn. */
  since?: number;
  /** What runs along the x axis. Default `year`. */
  by?: 'year' | 'cohort';
}

/** A cell's observed rate or point forecast, or NaN where there is neither. */
export function rateOf(source: Surface | Forecast, year: number, age: number): number {
  if (!(source instanceof Forecast)) return source.has(year, age) ? source.rate(year, age) : NaN;
  return source.has(year, age)
    ? source.point[source.index(year, age)]
    : rateOf(source.observed, year, age);
}

/**
 * A heat map by year and age: of a surface's rates, of a forecast after its data, of a forecast's
 * errors, or of any value of each cell.
 *
 * @example `lexisChart(italy, { value: residual, valueTitle: 'Residual', diverging: true })`
 */
export function lexisChart(source: Surface | Forecast, options: LexisChartOptions = {}): Chart {
  const { heldOut, since = -Infinity, by = 'year' } = options;
  const isForecast = source instanceof Forecast;
  if (heldOut && !isForecast) {
    throw new InputError('heldOut draws the errors of a forecast: pass a Forecast, or use value.');
  }
  const surface = isForecast ? source.observed : source;
  requireAges(surface);
  if (heldOut) requireAges(heldOut);
  const usual = (year: number, age: number): number =>
    rateOf(source, year, age) - (heldOut ? rateOf(heldOut, year, age) : 0);
  const { value = usual } = options;
  const withPast = isForecast && !heldOut && !options.value;
  const rows = [...(withPast ? surface.years : []), ...source.years]
    .filter((year) => year >= since)
    .flatMap((year) =>
      source.ages.map((age) => ({ year, cohort: year - age, age, value: value(year, age) })),
    );
  const defaults = {
    title: heldOut
      ? 'Forecast errors'
      : options.value
        ? options.valueTitle?.replace(/ \(.*\)$/, '')
        : 'Fertility by age',
    valueTitle: heldOut
      ? 'Forecast less observed (births per woman)'
      : options.value
        ? 'Value'
        : MEASURE_TITLES.rate,
    diverging: heldOut !== undefined,
    ...(withPast &&
      by === 'year' &&
      since <= surface.lastYear && {
        xRules: [surface.lastYear + 0.5],
        subtitle: `Right of the white line: the ${source.model} forecast.`,
      }),
  };
  const chart = heatChart(rows, {
    ...withDefaults(defaults, options),
    x: by,
    y: 'age',
    value: 'value',
  });
  return chart.withOptions({ surface });
}

/** Cells to shade in a {@link lexisDiagram}. */
export interface LexisRegion {
  /** Its name in the legend. */
  label: string;
  /** The cells that it covers. */
  cells: readonly Cell[];
  /** Squares (`RR`, the default), or the parallelograms of `VH` and `VV`. */
  shape?: Shape;
}

/** Options of {@link lexisDiagram}. */
export interface LexisDiagramOptions extends ChartOptions {
  /** The first and the last year drawn. */
  years: readonly [number, number];
  /** The first and the last age drawn. */
  ages: readonly [number, number];
  /** Sets of cells to shade, each in its own colour. */
  regions?: readonly LexisRegion[];
  /** Whether to draw the diagonals between cohorts. Default true. */
  diagonals?: boolean;
  /** What to write in the middle of each square. */
  text?: (year: number, age: number) => string | number | undefined;
}

/** Each shape's corners, as years and ages from its cell's own. */
const CORNERS: Record<Shape, number[][]> = {
  RR: [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ],
  VH: [
    [0, 0],
    [1, 0],
    [2, 1],
    [1, 1],
  ],
  VV: [
    [0, -1],
    [1, 0],
    [1, 1],
    [0, 0],
  ],
};
const MOST_SQUARES = 200;

/** A region's polygons. Neighbours in a row become one, unless their edges would zigzag (VV). */
function regionData({ label, cells, shape = 'RR' }: LexisRegion): Datum[] {
  const runs: (Cell & { extra: number })[] = [];
  for (const cell of [...cells].sort((a, b) => a.age - b.age || a.year - b.year)) {
    const run = runs.at(-1);
    if (shape !== 'VV' && run?.age === cell.age && run.year + run.extra + 1 === cell.year)
      run.extra++;
    else runs.push({ ...cell, extra: 0 });
  }
  return runs.flatMap(({ year, age, extra }, group) =>
    CORNERS[shape].map(([later, older], corner) => {
      const isOnRight = corner === 1 || corner === 2;
      return { x: year + later + (isOnRight ? extra : 0), y: age + older, series: label, group };
    }),
  );
}

/**
 * A Lexis diagram: exact time against exact age, with cohorts' diagonals and shaded cells.
 *
 * @example `lexisDiagram({ years: [2000, 2004], ages: [20, 24], regions: [{ label: 'VH', shape: 'VH', cells }] })`
 */
export function lexisDiagram(options: LexisDiagramOptions): Chart {
  const { years, ages, regions = [], diagonals = true, text } = options;
  const [left, right, bottom, top] = [years[0], years[1] + 1, ages[0], ages[1] + 1];
  const across = requireWhole(
    "The number of a Lexis diagram's years",
    right - left,
    1,
    MOST_SQUARES,
  );
  const up = requireWhole("The number of a Lexis diagram's ages", top - bottom, 1, MOST_SQUARES);
  const grid = [
    ...range(left, right).map((x) => ({ x, x2: x, y: bottom, y2: top })),
    ...range(bottom, top).map((y) => ({ x: left, x2: right, y, y2: y })),
  ];
  const lifeLines = range(left - top + 1, right - bottom - 1).map((birth) => {
    const [x, x2] = [Math.max(left, birth + bottom), Math.min(right, birth + top)];
    return { x, x2, y: x - birth, y2: x2 - birth };
  });
  const notes = range(...years).flatMap((year) =>
    range(...ages).map((age) => ({
      x: year + 0.5,
      y: age + 0.5,
      text: String(text?.(year, age) ?? ''),
    })),
  );
  const side = Math.min(56, 600 / across, 420 / up);
  const lines = { mark: 'rule', colour: 'grey', size: side < 15 ? 0.3 : 0.7 } as const;
  const layers: Layer[] = [
    { mark: 'polygon', data: regions.flatMap(regionData) },
    { ...lines, data: grid },
    { ...lines, data: diagonals ? lifeLines : [], opacity: 0.6 },
    { mark: 'text', data: notes.filter((note) => note.text) },
  ];
  const defaults = {
    title: 'Lexis diagram',
    xTitle: 'Time (1 January of each year)',
    yTitle: columnTitle('age'),
    xDomain: [left, right] as const,
    yDomain: [bottom, top] as const,
    width: Math.round(side * across),
    height: Math.round(side * up),
  };
  return plot('Lexis diagram', layers, withDefaults(defaults, options));
}
