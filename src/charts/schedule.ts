import { InputError } from '../core/errors.js';
import { Forecast } from '../demography/forecast.js';
import { MEASURE_TITLES } from '../demography/measures.js';
import { requireAges, type Surface } from '../demography/surface.js';
import type { Chart } from './chart.js';
import { describeBands, intervalData } from './fan.js';
import { spread, withDefaults, type Datum, type Layer } from './figure.js';
import { bandData } from './general.js';
import type { MarkOptions } from './options.js';
import { plot } from './plot.js';
import { columnTitle } from './rows.js';

/** Options of {@link scheduleChart}. */
export interface ScheduleChartOptions extends MarkOptions {
  /** By default, a few from the first to the last. */
  years?: readonly number[];
  /** Draws these cohorts' schedules in place of years'. */
  cohorts?: readonly number[];
  /** The interval around a forecast's schedules, as a share. Default 0.8. */
  level?: number;
  /** Draws the observed rates as points, for a fitted curve to be laid over. */
  points?: boolean;
  /** Draws the observed rates with dashes. */
  dashed?: boolean;
  /** Gives each year or cohort a panel, in place of a colour. */
  panels?: boolean;
}

function observedData(surface: Surface, key: number, byCohort: boolean): Datum[] {
  const data = surface.ages.map((age) => {
    const year = byCohort ? key + age : key;
    return { x: age, y: surface.has(year, age) ? surface.rate(year, age) : null, series: key };
  });
  return data.some(({ y }) => y !== null) ? data : [];
}

/** The part of a schedule that is forecast. A cohort's starts from its last observed age. */
function futureData(forecast: Forecast, key: number, byCohort: boolean, level: number): Datum[] {
  if (!forecast.ages.some((age) => forecast.has(byCohort ? key + age : key, age))) return [];
  if (!byCohort) return intervalData(forecast.schedule(key), key, level);
  const data = intervalData(forecast.cohortSchedule(key), key, level);
  return data.filter(({ x }) => key + Number(x) >= forecast.observed.lastYear);
}

/**
 * Rates by age, for some years or cohorts. What is forecast is dashed, within a band.
 *
 * @example `scheduleChart(italy, { years: [1960, 1985, 2010] })`
 */
export function scheduleChart(
  source: Surface | Forecast,
  options: ScheduleChartOptions = {},
): Chart {
  const forecast = source instanceof Forecast ? source : undefined;
  const surface = source instanceof Forecast ? source.observed : source;
  requireAges(surface);
  const { cohorts, level = 0.8, points, panels, label, colour, opacity, dashed } = options;
  const byCohort = cohorts !== undefined;
  const usual = forecast
    ? spread([surface.lastYear, ...forecast.years], 3)
    : spread(surface.years, 5);
  const keys = cohorts ?? options.years ?? usual;
  const past = keys.flatMap((key) => observedData(surface, key, byCohort));
  const future = forecast ? keys.flatMap((key) => futureData(forecast, key, byCohort, level)) : [];
  const absent = keys.find((key) => ![...past, ...future].some(({ series }) => series === key));
  if (absent !== undefined) {
    throw new InputError(
      `${surface.name} has no rates for ${byCohort ? 'the cohort of ' : ''}${absent}: it covers the years ${surface.firstYear}–${source.years.at(-1)}.`,
    );
  }
  const placed = (data: Datum[]): Datum[] =>
    data.map(({ series, ...datum }) => ({
      ...datum,
      ...(panels ? { panel: String(series), series: label } : { series: label ?? series }),
      ...(label !== undefined && { group: series }),
    }));
  const layers: Layer[] = [
    {
      mark: points ? 'point' : 'line',
      data: placed(past),
      colour,
      opacity,
      dashed,
      size: points ? 18 : undefined,
    },
    { mark: 'band', data: placed(bandData(future)), colour },
    { mark: 'line', data: placed(future), colour, dashed: true },
  ];
  const defaults = {
    title: byCohort ? 'Fertility by age and cohort' : 'Fertility by age',
    subtitle: future.length > 0 ? `Dashed: forecast. ${describeBands([level])}` : undefined,
    xTitle: columnTitle('age'),
    yTitle: MEASURE_TITLES.rate,
    legendTitle: panels || label ? undefined : columnTitle(byCohort ? 'cohort' : 'year'),
    yZero: true,
  };
  return plot('Line chart', layers, withDefaults(defaults, options)).withOptions({ surface });
}
