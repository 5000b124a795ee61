// Births: a back-test on the HFD's counts, and the UN's own births from its women and rates.
import {
  Forecast,
  forecastBirths,
  loadWomen,
  mean,
  quantile,
  sum,
  Surface,
  Women,
} from 'lexis-lab';
import { observedBirths } from '#lib/demography/births/observed.js';
import { needsData, realFile } from '../../test/support/real-data.js';
import { forecastsFrom, percent, populationsOf, printTable, rowsOf } from './common.js';

const HORIZON = 10;
const MINIMUM_YEARS = 20;
/** The constants of the method were chosen on the first set. */
const ORIGINS = {
  '1985–2003': [1985, 1988, 1991, 1994, 1997, 2000, 2003],
  '2005–2009': [2005, 2007, 2009],
};
/** The UN publishes this file, which has its births by five-year period, beside its projections. */
const UN_BIRTHS = 'wpp/WPP2019_Period_Indicators_Medium.csv';

export const needs = ['hfd-counts'];

/** Each year of a forecast of births: its error, that of frozen rates, and whether it was covered. */
function outcomesOf(forecast, surface, women) {
  const births = forecastBirths(forecast, { women });
  const [estimate, truth] = [births.byYear(), observedBirths(surface)];
  const frozen = surface.schedule(forecast.observed.lastYear);
  return forecast.years.map((year, row) => {
    const { mean: point, q10, q90 } = estimate.at(year);
    const outcome = truth.at(year);
    const baseline = sum(
      frozen.map((rate, i) => rate * births.womenPoint[row * frozen.length + i]),
    );
    return {
      ahead: row + 1,
      error: Math.abs(point / outcome - 1),
      frozen: Math.abs(baseline / outcome - 1),
      covered: Number(outcome >= q10 && outcome <= q90),
    };
  });
}

async function backtestRows(name, origins, data) {
  const outcomes = { 'carried forward': [], 'as they turned out': [] };
  for (const origin of origins) {
    const cases = data.filter(
      ({ firstYear, lastYear }) =>
        origin - firstYear + 1 >= MINIMUM_YEARS && lastYear >= origin + HORIZON,
    );
    const options = { horizon: HORIZON, draws: 500 };
    for await (const { surface, forecast } of forecastsFrom(cases, data, origin, options)) {
      const { years, firstAge, exposure } = surface;
      const women = new Women({ years, firstAge, counts: exposure });
      outcomes['carried forward'].push(...outcomesOf(forecast, surface));
      outcomes['as they turned out'].push(...outcomesOf(forecast, surface, women));
    }
  }
  return Object.entries(outcomes).map(([women, all]) => {
    const last = all.filter(({ ahead }) => ahead === HORIZON);
    const both = (key) =>
      [all, last].map((some) => percent(mean(some.map((each) => each[key])))).join(', ');
    return {
      'jump-offs': name,
      women,
      cases: last.length,
      'error, years 1–10 and year 10': both('error'),
      'that of frozen rates': both('frozen'),
      'in 80%': both('covered'),
    };
  });
}

/** A forecast that is certain of these rates, at ages 15 to 49 from the year `first` on. */
function certainOf(rates, first, population) {
  const past = {
    population,
    firstYear: first - 1,
    firstAge: 15,
    lastAge: 49,
    rates: rates.slice(0, 35),
  };
  const draws = Float64Array.from(rates);
  return new Forecast({
    model: 'UN',
    observed: new Surface(past),
    horizon: rates.length / 35,
    draws,
  });
}

/** Our births and the UN's, in each country and period. */
async function unBirths() {
  const [shares, ...tfrs] = ['percentASFR', 'tfr', 'tfrprojMed'].map((name) =>
    rowsOf(`wpp/2019/${name}.txt`),
  );
  const published = rowsOf(UN_BIRTHS);
  const cases = [];
  for (const { country_code: code } of tfrs[0].filter((row) => row.country_code < 900)) {
    const own = (rows) => rows.filter((row) => (row.country_code ?? row.LocID) === code);
    const women = await loadWomen(realFile('wpp/2019'), { population: code });
    const tfr = Object.assign({}, ...tfrs.flatMap(own));
    for (const { Time: period, Births: thousands } of own(published)) {
      const start = parseInt(period);
      if (start < 1990 || start >= 2050) continue;
      const schedule = own(shares).flatMap((row) =>
        Array(5).fill((tfr[period] * row[period]) / 500),
      );
      const forecast = certainOf(Array(6).fill(schedule).flat(), start, code);
      const { draws } = forecastBirths(forecast, { women });
      // A period runs from one mid-year to another, so its first and last years count half.
      const births = sum(draws) - (draws[0] + draws[5]) / 2;
      cases.push({ start, births, theirs: 1000 * thousands });
    }
  }
  return cases;
}

function unRow(periods, cases) {
  const errors = cases.map(({ births, theirs }) => Math.abs(births / theirs - 1));
  const total = (key) => sum(cases.map((each) => each[key]));
  return {
    periods,
    cases: cases.length,
    'median gap': percent(quantile(errors, 0.5)),
    largest: percent(Math.max(...errors)),
    'within 2%': percent(mean(errors.map((error) => Number(error <= 0.02)))),
    'all countries together': percent(total('births') / total('theirs') - 1),
  };
}

export async function run() {
  const data = await populationsOf('hfd-counts');
  const rows = [];
  for (const [name, origins] of Object.entries(ORIGINS))
    rows.push(...(await backtestRows(name, origins, data)));
  printTable(rows);
  const { skip } = needsData('wpp/2019', UN_BIRTHS);
  if (skip) return console.log(`The UN's births were skipped: ${skip}.\n`);
  const cases = await unBirths();
  printTable([
    unRow(
      '1990–2020',
      cases.filter(({ start }) => start < 2020),
    ),
    unRow(
      '2020–2050',
      cases.filter(({ start }) => start >= 2020),
    ),
  ]);
}
