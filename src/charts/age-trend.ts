import { InputError } from '../core/errors.js';
import { Forecast } from '../demography/forecast.js';
import { MEASURE_TITLES } from '../demography/measures.js';
import { requireAges, Surface } from '../demography/surface.js';
import type { Chart } from './chart.js';
import { spread, withDefaults, type Datum, type Layer } from './figure.js';
import { rateOf } from './lexis.js';
import type { MarkOptions } from './options.js';
import { plot } from './plot.js';
import { columnTitle } from './rows.js';

/** Any rates by year and age, such as a fitted surface. */
export interface RateGrid {
  /** The years that it covers. */
  readonly years: readonly number[];
  /** The ages that it covers. */
  readonly ages: readonly number[];
  /** One cell's rate, in births per woman. */
  rate(year: number, age: number): number;
}

/** Options of {@link ageTrendChart}. */
export interface AgeTrendChartOptions extends MarkOptions {
  /** The ages that get a line each. By default, five from the youngest to the oldest. */
  ages?: readonly number[];
  /** Data to draw as points under the lines. */
  observed?: Surface;
  /** The first year drawn. */
  since?: number;
  /** Draws the lines dashed. */
  dashed?: boolean;
}

/**
 * The rates at some ages over time: of a surface, of a point forecast after its data, or of any grid.
 *
 * @example `ageTrendChart(fit.mapSurface(), { ages: [20, 30, 40], observed: italy })`
 */
export function ageTrendChart(
  source: Surface | Forecast | RateGrid,
  options: AgeTrendChartOptions = {},
): Chart {
  const { ages = spread(source.ages, 5), observed, since = -Infinity } = options;
  const { colour, opacity, dashed, label } = options;
  const own = source instanceof Forecast ? source.observed : source;
  const surfaces = [own, observed].filter((each) => each instanceof Surface);
  surfaces.forEach(requireAges);
  const absent = ages.find((age) => !source.ages.includes(age));
  if (absent !== undefined) {
    throw new InputError(
      `The chart's rates have no age ${absent}: choose ages within ${source.ages[0]}–${source.ages.at(-1)}.`,
    );
  }
  const years = [...new Set([...own.years, ...source.years])].filter((year) => year >= since);
  const dataOf = (rates: typeof source): Datum[] =>
    ages.flatMap((age) =>
      years.map((x) => {
        const y =
          rates instanceof Surface || rates instanceof Forecast
            ? rateOf(rates, x, age)
            : rates.rate(x, age);
        return { x, y: Number.isNaN(y) ? null : y, series: label ?? `age ${age}`, group: age };
      }),
    );
  const points = observed ? dataOf(observed).filter(({ y }) => y !== null) : [];
  const layers: Layer[] = [
    { mark: 'line', data: dataOf(source), colour, opacity, dashed },
    { mark: 'point', data: points, colour, opacity: 0.4, size: 14 },
  ];
  const defaults = {
    title: 'Fertility at some ages',
    subtitle: observed && 'Points: observed rates.',
    xTitle: columnTitle('year'),
    yTitle: MEASURE_TITLES.rate,
  };
  return plot('Line chart', layers, withDefaults(defaults, options)).withOptions({
    surface: surfaces,
  });
}
