// Regions: the hierarchical model against `pooled` on each region alone, and against frozen rates.
import { existsSync } from 'node:fs';
import { Forecast, loadAll, pooled, Random } from 'lexis-lab';
import { score, yearOutcomes } from '#lib/evaluation/score.js';
import { givenTfr } from '#lib/demography/scenarios/given-tfr.js';
import { observedBirths } from '#lib/demography/births/observed.js';
import { knownBy } from '#lib/models/framework/reference.js';
import { forecastRegions, wholeOf } from '#lib/models/regions/index.js';
import { mean, sum } from '#lib/numerics/vectors.js';
import { realFile } from '../../test/support/real-data.js';
import { inGroups, ratesAlone, simulatedAreas, thinned } from '../../test/support/regions.js';
import { percent, populationsOf, printTable, QUIET } from './common.js';

const KOREA = 'regions/kor_births.csv';
/** The data set `aus_fertility` of the R package fpp3, as a CSV file. It is used if it is there. */
const AUSTRALIA = 'regions/aus_fertility.csv';
const SMALL_STATES = /Tasmania|Territory/;
const DRAWS = 300;
const AGES = [15, 44];
/** The births a year that regions are thinned to. */
const SMALL = [250, 1000, 4000, 16_000];

export const needs = ['hfd-counts', 'hfd-2025', KOREA];

const birthsIn = (surface, year) =>
  sum(surface.ages.map((age) => surface.births[surface.index(year, age)]));

/** Each of some regions, thinned to each of some numbers of births in the last year. */
function small(regions, sizes) {
  return regions.flatMap((region, i) =>
    sizes.map((size) => {
      const share = size / birthsIn(region, region.lastYear);
      return thinned(region, share, `${region.population} ${size}`, new Random(size, i));
    }),
  );
}

/** The sets of regions. Those marked `tuned` are the ones that the model's constants were chosen on. */
async function regionSets() {
  const hfd = await loadAll(realFile('hfd-counts'));
  const korea = await loadAll(realFile(KOREA));
  const of = (codes) =>
    codes.split(' ').map((code) => hfd.find((each) => each.population === code).since(1974));
  const uk = of('GBRTENW GBR_SCO GBR_NIR');
  const germany = of('DEUTW DEUTE');
  const north = of('DNK FIN NOR SWE');
  const west = of('AUT CHE FRATNP NLD');
  const areas = simulatedAreas(of('ITA')[0], 40);
  const fewer = korea.map((each, i) => thinned(each, 0.03, each.population, new Random(1, i)));
  const origins = [1992, 1997, 2002, 2007];
  const tuning = {
    "The UK's 3 parts": uk,
    "The UK's parts, thinned": small(uk, SMALL),
    '4 Nordic countries, rates': north.map(ratesAlone),
    '4 western countries, rates': west.map(ratesAlone),
    'Those 8, thinned': small([...north, ...west], [250, 4000]),
  };
  const tests = {
    "The UK's parts, thinned, groups": small(uk.map(inGroups), SMALL),
    "Germany's 2 parts": germany,
    "Germany's parts, thinned": small(germany, SMALL),
    "Germany's parts, thinned, groups": small(germany.map(inGroups), SMALL),
    '4 central countries, rates': of('CZE HUN EST LTU').map(ratesAlone),
    '3 southern countries, rates': of('ESP ITA PRT').map(ratesAlone),
    '4 English-speaking, rates': of('USA CAN GBRTENW GBR_SCO').map(ratesAlone),
    '40 simulated areas': areas,
    '40 simulated areas, rates': areas.map((area) =>
      Object.assign(ratesAlone(area), { truth: area.truth }),
    ),
  };
  const short = {
    "Korea's 16 regions": korea,
    "Korea's regions, rates": korea.map(ratesAlone),
    "Korea's regions, thinned": fewer,
  };
  const given = { "Korea's regions, given its TFR": korea, 'Thinned, given its TFR': fewer };
  const sets = (named, more) =>
    Object.entries(named).map(([name, regions]) => ({ name, regions, ...more }));
  const states = existsSync(realFile(AUSTRALIA)) ? await loadAll(realFile(AUSTRALIA)) : [];
  const australia = {
    name: "Australia's states, rates",
    regions: states.filter(({ name }) => name !== 'Australia'),
    total: states.find(({ name }) => name === 'Australia'),
    origins: [...origins, 2012],
    rows: {
      "Australia's 5 large states, rates": (name) => !SMALL_STATES.test(name),
      "Australia's 3 small states, rates": (name) => SMALL_STATES.test(name),
    },
  };
  return [
    ...(australia.total ? [australia] : []),
    ...sets(tuning, { origins, tuned: true }),
    ...sets(tests, { origins }),
    ...sets(short, { origins: [2015, 2018] }),
    ...sets(given, { origins: [2015, 2018], givenTruth: true }),
  ];
}

/** The scores of one region's forecast: against its recorded rates, and its true ones if known. */
function scoresOf(forecast, region) {
  const { cells, tfr, rateRmse } = score(forecast, region, { ages: AGES });
  const errorOf = (miss) => Math.sqrt(mean(cells.map((cell) => miss(cell) ** 2)));
  const { truth } = region;
  return {
    cells: cells.map((cell) => +cell.covered(0.8)),
    tfr: tfr.map((year) => +year.covered(0.8)),
    error: rateRmse,
    frozen: errorOf(({ age, observed }) => observed - region.rate(forecast.observed.lastYear, age)),
    trueError: truth && errorOf(({ year, age, forecast }) => forecast - truth.rate(year, age)),
  };
}

/** A forecast whose every draw is what happened, so that only the regional model can err. */
function known(whole, origin) {
  const { rates, years } = whole.since(origin + 1);
  const draws = Float64Array.from(
    { length: DRAWS * rates.length },
    (_, i) => rates[i % rates.length] || 0,
  );
  return new Forecast({
    model: 'known',
    observed: whole.until(origin),
    horizon: years.length,
    draws,
  });
}

/** A small region's error if its true future ratio were known: that of chance and of the whole. */
function leastError(forecast, whole, regions, region) {
  const { cells } = score(forecast, whole, { ages: AGES });
  const misses = cells.map(({ year, age, forecast: rate }) => {
    const women = regions.map((each) => each.exposure?.[each.index(year, age)] ?? 1);
    const trueWhole =
      sum(regions.map(({ truth }, i) => women[i] * truth.rate(year, age))) / sum(women);
    return (rate * region.truth.rate(year, age)) / trueWhole - region.rate(year, age) || 0;
  });
  return Math.sqrt(mean(misses.map((miss) => miss ** 2)));
}

/** One set's scores from one origin: by the regional model, and one by one. */
async function caseOf({ regions, total, givenTruth }, origin, reference) {
  const horizon = Math.min(10, ...regions.map(({ lastYear }) => lastYear - origin));
  const forecastOf = async (surface) => {
    const fit = await pooled().fit(surface.until(origin), { reference, ...QUIET });
    const forecast = fit.forecast({ horizon, draws: DRAWS, ...QUIET });
    if (!givenTruth) return forecast;
    const tfrs = forecast.years.map((year) => [year, surface.tfr().at(year)]);
    return givenTfr(forecast, Object.fromEntries(tfrs), QUIET);
  };
  const whole = (total ?? wholeOf(regions.map((each) => each.until(origin + horizon)))).until(
    origin + horizon,
  );
  const options = { reference, ...QUIET };
  const forecast = await forecastOf(whole);
  const parts = await forecastRegions(forecast, regions, options);
  const givenWhole = givenTruth
    ? undefined
    : await forecastRegions(known(whole, origin), regions, options);
  const scores = [];
  for (const region of regions) {
    const births = parts.hasBirths
      ? yearOutcomes(parts.births(region.population), observedBirths(region))
      : [];
    scores.push({
      name: region.name,
      ...scoresOf(parts.forecast(region.population), region),
      cellsGivenWhole: givenWhole && scoresOf(givenWhole.forecast(region.population), region).cells,
      leastError: region.truth && leastError(forecast, whole, regions, region),
      births: births.map((year) => +year.covered(0.8)),
      alone: givenTruth ? undefined : scoresOf(await forecastOf(region), region),
    });
  }
  return scores;
}

/** A row of the table. An error is the mean, over regions and origins, of the rates' RMSE. */
function rowOf(scores) {
  const meanOf = (read) => mean(scores.flatMap(read));
  const shown = (value, format) => (Number.isNaN(value) ? '' : format(value));
  const error = (read) => shown(meanOf(read), (value) => value.toFixed(4));
  const share = (read) => shown(meanOf(read), (value) => `${Math.round(100 * value)}%`);
  const change = (key) =>
    shown(meanOf((each) => each[key]) / meanOf(({ alone }) => alone?.[key]) - 1, percent);
  return {
    frozen: error(({ frozen }) => frozen),
    'one by one': error(({ alone }) => alone?.error),
    regions: error((each) => each.error),
    change: change('error'),
    'at best': shown(
      meanOf((each) => each.leastError) / meanOf(({ alone }) => alone?.error) - 1,
      percent,
    ),
    'against the truth': change('trueError'),
    'rates in 80%': share(({ cells }) => cells),
    'given the whole': share(({ cellsGivenWhole }) => cellsGivenWhole),
    TFRs: share(({ tfr }) => tfr),
    births: share(({ births }) => births),
    'rates, one by one': share(({ alone }) => alone?.cells),
  };
}

export async function run() {
  const all = await populationsOf('hfd-2025');
  const sets = (await regionSets()).map((set) => ({ ...set, scores: [] }));
  // Origin by origin, so that `pooled` is trained once for each.
  for (const origin of new Set(sets.flatMap(({ origins }) => origins))) {
    const reference = knownBy(all, origin);
    for (const set of sets.filter(({ origins }) => origins.includes(origin)))
      set.scores.push(...(await caseOf(set, origin, reference)));
  }
  printTable(
    sets.flatMap(({ name, tuned, scores, rows = { [tuned ? `${name} †` : name]: () => true } }) =>
      Object.entries(rows).map(([set, has]) => ({
        set,
        ...rowOf(scores.filter((each) => has(each.name))),
      })),
    ),
  );
}
