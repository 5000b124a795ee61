import { InputError } from '../core/errors.js';
import { observedBirths } from '../demography/births/observed.js';
import { centralInterval, Estimate } from '../demography/estimate.js';
import { MEASURE_TITLES, type Measure } from '../demography/measures.js';
import { Series } from '../demography/series.js';
import { Surface } from '../demography/surface.js';
import type { UnProjection } from '../demography/un-projection.js';
import { range } from '../numerics/vectors.js';
import type { Chart } from './chart.js';
import { sentences } from './describe.js';
import { distinct, withDefaults, type Datum, type Layer } from './figure.js';
import { bandData } from './general.js';
import { smallMultiples } from './multiples.js';
import type { MarkOptions } from './options.js';
import { plot } from './plot.js';
import { columnTitle } from './rows.js';
import { inProse, percent } from './text.js';

/** Options of {@link fanChart}. */
export interface FanChartOptions extends MarkOptions {
  /** The intervals, as shares. Default 0.5, 0.8 and 0.95; 0.8 for two or three models; none for more. */
  levels?: readonly number[];
  /** What happened, drawn as rings. Give a series for a cohort's fertility over chosen ages. */
  heldOut?: Surface | Series;
  /** The first year or cohort drawn. */
  since?: number;
  /** Whether to draw the data before the forecast. Default true. */
  history?: boolean;
  /** The UN's own projection of the TFR, whose median and 80% interval are drawn beside ours. */
  un?: UnProjection;
  /** Gives each of several estimates a panel, in place of a colour. */
  panels?: boolean;
}

/** Options of {@link seriesChart}. */
export interface SeriesChartOptions extends MarkOptions {
  /** The first year or cohort drawn. */
  since?: number;
  /** Draws the lines dashed. */
  dashed?: boolean;
  /** Gives each of several series a panel, in place of a colour. */
  panels?: boolean;
}

/** A measure's name without its unit. */
function measureName(measure: Measure): string {
  return MEASURE_TITLES[measure].replace(/ \(.*\)$/, '');
}

/** One thing, a list or an object of them, as pairs of a name and a thing. */
function named<Item extends Estimate | Series>(
  given: Item | readonly Item[] | Readonly<Record<string, Item>>,
  type: abstract new (...parts: never[]) => Item,
  example: string,
): [string | undefined, Item][] {
  if (given instanceof type) return [[undefined, given]];
  const entries = Object.entries(given ?? {}) as [string, Item][];
  if (entries.length === 0 || !entries.every(([, item]) => item instanceof type)) {
    throw new InputError(`This chart draws one ${type.name} or several: pass, say, ${example}.`);
  }
  const items = entries.map(([, item]) => item);
  if (distinct(items.map(({ measure, axis }) => `${measure} ${axis}`)).length > 1) {
    throw new InputError('One chart draws one measure: put different ones in smallMultiples.');
  }
  if (!Array.isArray(given)) return entries;
  const details = items.map((item) => (item instanceof Estimate ? item.detail : undefined));
  const labels = items.map(({ label }) => label);
  const names = [details, labels].find((each) => distinct(each).length === items.length);
  return items.map((item, i) => [names?.[i] ?? `${item.label} ${i + 1}`, item]);
}

/** One panel for each named thing, drawn as it would be alone. */
function inPanels<Item extends { label: string }, Options extends MarkOptions>(
  entries: readonly [string | undefined, Item][],
  draw: (item: Item, options: Options) => Chart,
  options: Options,
): Chart {
  const alone = { ...options, panels: false };
  const charts = entries.map(([name, item]) => [name ?? item.label, draw(item, alone)]);
  return smallMultiples(Object.fromEntries(charts), { ...options, xRules: [], yRules: [] });
}

/** A series as a line, which breaks where a year is missing. */
function lineData(series: Series, name: string | undefined, since = -Infinity): Datum[] {
  const { index, values } = series;
  const known = new Map(index.map((key, i) => [key, values[i]]));
  return range(Math.max(since, index[0]), index[index.length - 1]).map((x) => ({
    x,
    y: known.get(x) ?? null,
    ...(name !== undefined && { series: name }),
  }));
}

/** The values with no neighbour, which a line cannot show. */
function isolated(line: readonly Datum[]): Datum[] {
  const isGap = (i: number, { series, group }: Datum): boolean =>
    !line[i] || line[i].y === null || line[i].series !== series || line[i].group !== group;
  return line.filter((datum, i) => datum.y !== null && isGap(i - 1, datum) && isGap(i + 1, datum));
}

/**
 * An observed measure over time, for one population or several.
 *
 * @example `seriesChart([italy.tfr(), sweden.tfr()])`
 */
export function seriesChart(
  series: Series | readonly Series[] | Readonly<Record<string, Series>>,
  options: SeriesChartOptions = {},
): Chart {
  const { label, since, colour, opacity, dashed } = options;
  const entries = named(series, Series, 'surface.tfr()');
  if (options.panels) return inPanels(entries, seriesChart, options);
  const data = entries.flatMap(([name = label, each]) => lineData(each, name, since));
  const [[, { measure, axis }]] = entries;
  const defaults = {
    title: measureName(measure),
    xTitle: columnTitle(axis),
    yTitle: MEASURE_TITLES[measure],
  };
  const layers: Layer[] = [
    { mark: 'line', data, colour, opacity, dashed },
    { mark: 'point', data: isolated(data), colour, opacity },
  ];
  const chart = plot('Line chart', layers, withDefaults(defaults, options));
  return chart.withOptions({ surface: entries.map(([, each]) => each) });
}

/** What a surface holds for the years, cohorts or ages of an estimate. */
function outcomes(
  estimate: Estimate,
  heldOut: Surface | Series,
): (key: number) => number | undefined {
  const inSeries = (series: Series) => (key: number) => series.values[series.index.indexOf(key)];
  if (!(heldOut instanceof Surface)) return inSeries(heldOut);
  const { measure, axis, detail = '' } = estimate;
  if (measure === 'tfr') return inSeries(heldOut.tfr());
  if (measure === 'mean_age') return inSeries(heldOut.meanAge());
  if (measure === 'completed_fertility') return inSeries(heldOut.completedFertility());
  if (measure === 'births') {
    // The detail of the births to some ages is "mothers aged 25–29" or "mothers aged 25".
    const [from, to = from] = detail.match(/\d+/g)?.map(Number) ?? [0, Infinity];
    return inSeries(observedBirths(heldOut.withAges(from, to)));
  }
  // The detail of a rate's estimate is "age 20", "ages 20–24", "cohort 1980" or "2010".
  const [fixed, last] = detail.match(/\d+/g)?.map(Number) ?? [];
  if (last !== undefined) {
    const total = inSeries(heldOut.withAges(fixed, last).tfr());
    return (year) => total(year) && total(year) / (last - fixed + 1);
  }
  return (key) => {
    const age = axis === 'age' ? key : fixed;
    const year = axis === 'age' ? fixed + (detail.startsWith('cohort') ? age : 0) : key;
    return heldOut.has(year, age) ? heldOut.rate(year, age) : undefined;
  };
}

function heldOutData(estimate: Estimate, { heldOut, since = -Infinity }: FanChartOptions): Datum[] {
  if (!heldOut) return [];
  const outcome = outcomes(estimate, heldOut);
  const series = estimate.axis === 'age' ? 'Observed' : 'Held out';
  return estimate.index
    .filter((x) => x >= since && !estimate.observed?.index.includes(x))
    .map((x) => ({ x, y: outcome(x), series }))
    .filter(({ y }) => y !== undefined);
}

/** An estimate's mean and one interval. It starts from the last observation, if that is drawn. */
export function intervalData(
  estimate: Estimate,
  series: string | number,
  level?: number,
  options: FanChartOptions = {},
): Datum[] {
  const { index, marginals, observed } = estimate;
  const { since = -Infinity, history = true } = options;
  const datum = (x: number, y: number, ends: number[]): Datum => ({
    x,
    y,
    series,
    ...(level !== undefined && { lower: ends[0], upper: ends[1] }),
  });
  const data = marginals.map((marginal, i) =>
    datum(index[i], marginal.mean, level === undefined ? [] : centralInterval(marginal, level)),
  );
  if (history && observed?.index.includes(index[0] - 1)) {
    const last = observed.at(index[0] - 1);
    data.unshift(datum(index[0] - 1, last, [last, last]));
  }
  return data.filter(({ x }) => Number(x) >= since);
}

/** Each different past once: models of one population share theirs. */
function historyData(
  estimates: readonly Estimate[],
  { since, history = true }: FanChartOptions,
): Datum[] {
  const pasts = new Map(estimates.map((each) => [`${each.label} ${each.detail}`, each.observed]));
  return distinct(history ? [...pasts.values()] : []).flatMap((past, group) =>
    lineData(past, 'Observed', since).map((datum) => ({ ...datum, group })),
  );
}

function edgesOf(intervals: readonly Datum[]): Datum[] {
  return (['lower', 'upper'] as const).flatMap((group) =>
    intervals.map((datum) => ({ x: datum.x, y: datum[group], series: datum.series, group })),
  );
}

/** The UN's median and the ends of its 80% interval, in the years of an estimate. */
function unLayers({ measure, index }: Estimate, un?: UnProjection): Layer[] {
  if (!un) return [];
  if (measure !== 'tfr') {
    throw new InputError("The UN's projection is of the TFR: draw it beside forecast.tfr().");
  }
  const series = `UN ${un.revision}`;
  const data = un.years
    .map((x, i) => ({ x, y: un.median[i], series, lower: un.lower80[i], upper: un.upper80[i] }))
    .filter(({ x }) => index.includes(x));
  return [
    { mark: 'line', data, colour: 'red' },
    { mark: 'line', data: edgesOf(data), colour: 'red', size: 1, dashed: true },
    { mark: 'point', data: isolated(data), colour: 'red' },
  ];
}

function usualLevels(count: number): number[] {
  if (count === 1) return [0.5, 0.8, 0.95];
  return count <= 3 ? [0.8] : [];
}

/** One band for each level, drawn over one another so that the inner ones are darker. */
export function nestedBands(levels: readonly number[], at: (level: number) => Datum[]): Datum[] {
  return levels.flatMap((group) => bandData(at(group)).map((datum) => ({ ...datum, group })));
}

/** How to read bands of these levels. */
export function describeBands(levels: readonly number[]): string {
  if (levels.length === 0) return '';
  const shares = inProse([...levels].sort((a, b) => a - b).map(percent));
  return levels.length > 1 ? `Bands: ${shares} intervals.` : `Band: ${shares} interval.`;
}

/**
 * A forecast measure with its intervals, after its history. An object of estimates draws several
 * models, named by its keys.
 *
 * @example `fanChart(forecast.tfr(), { since: 1980, heldOut: italy })`
 */
export function fanChart(
  estimates: Estimate | readonly Estimate[] | Readonly<Record<string, Estimate>>,
  options: FanChartOptions = {},
): Chart {
  const entries = named(estimates, Estimate, 'forecast.tfr()');
  if (options.panels) return inPanels(entries, fanChart, options);
  const all = entries.map(([, estimate]) => estimate);
  const { label = 'Forecast', colour, opacity = 0.18 } = options;
  const levels = [...(options.levels ?? usualLevels(all.length))].sort((a, b) => b - a);
  const at = (level?: number): Datum[] =>
    entries.flatMap(([name = label, estimate]) => intervalData(estimate, name, level, options));
  const means = at(levels[0]);
  // Bands that overlap blend into one colour, so each gets edges in its own.
  const outlined = all.length > 1 && levels.length > 0;
  const past = historyData(all, options);
  const layers: Layer[] = [
    { mark: 'band', data: nestedBands(levels, at), colour, opacity },
    { mark: 'rule', data: levels.length > 0 ? bandData(isolated(means)) : [], colour },
    { mark: 'line', data: outlined ? edgesOf(means) : [], colour, size: 0.6, opacity: 0.8 },
    ...unLayers(all[0], options.un),
    { mark: 'line', data: means, colour },
    { mark: 'point', data: isolated(means), colour },
    { mark: 'line', data: past, colour: 'black' },
    { mark: 'point', data: isolated(past), colour: 'black', size: 14 },
    {
      mark: 'point',
      data: all.flatMap((each) => heldOutData(each, options)),
      colour: 'black',
      hollow: true,
      size: 24,
    },
  ];
  const [{ measure, axis, detail }] = all;
  const sameDetail = all.every((each) => each.detail === detail);
  const defaults = {
    title: [measureName(measure), sameDetail && detail].filter(Boolean).join(', '),
    subtitle:
      sentences([describeBands(levels), options.un && "Dashes: the UN's 80% interval"]) ||
      undefined,
    xTitle: columnTitle(axis),
    yTitle: MEASURE_TITLES[measure],
    yZero: axis === 'age',
  };
  return plot('Fan chart', layers, withDefaults(defaults, options)).withOptions({ surface: all });
}
