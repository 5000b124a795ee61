// The world test: the countries that the UN projected in 2012, from its estimates of 2024.
import { mean, range } from '#lib/numerics/vectors.js';
import { alpha3OfNumber } from '#lib/readers/labels/country-names.js';
import { forecastsFrom, percent, populationsOf, printTable, rowsOf } from './common.js';

const ORIGINS = [1998, 2003, 2008];
const BANDS = { 'TFR under 2.1': [0, 2.1], '2.1 to 4': [2.1, 4], '4 or more': [4, Infinity] };
const GROUPS = range(3, 9).map((group) => range(5 * group, 5 * group + 4));

const rms = (errors) => Math.sqrt(mean(errors.map((error) => error ** 2)));

function scoresOf(surface, forecast) {
  const origin = forecast.observed.lastYear;
  const [truth, tfr] = [surface.tfr(), forecast.tfr()];
  const years = forecast.years.map((year) => ({ observed: truth.at(year), ...tfr.at(year) }));
  const rateError = (rateAt) =>
    rms(
      forecast.years.flatMap((year) =>
        GROUPS.map((ages) => mean(ages.map((age) => rateAt(year, age) - surface.rate(year, age)))),
      ),
    );
  return {
    origin,
    level: truth.at(origin),
    tfr: rms(years.map(({ mean, observed }) => mean - observed)),
    frozenTfr: rms(years.map(({ observed }) => truth.at(origin) - observed)),
    inside: mean(years.map(({ q10, q90, observed }) => +(q10 <= observed && observed <= q90))),
    rates: rateError((year, age) => forecast.point[forecast.index(year, age)]),
    frozenRates: rateError((_, age) => surface.rate(origin, age)),
  };
}

export const needs = ['wpp/2024', 'wpp/2012/tfrproj80l.txt'];

export async function run() {
  const codes = rowsOf('wpp/2012/tfrproj80l.txt').map((row) => alpha3OfNumber(+row.country_code));
  const world = (await populationsOf('wpp/2024')).filter((each) => codes.includes(each.population));
  const cases = [];
  for (const origin of ORIGINS) {
    const forecasts = forecastsFrom(world, world, origin, { horizon: 15, draws: 500 });
    for await (const { surface, forecast } of forecasts) cases.push(scoresOf(surface, forecast));
  }
  const rowsFor = (origins) =>
    Object.entries({ all: [0, Infinity], ...BANDS }).map(([band, [from, to]]) => {
      const kept = cases.filter(
        (c) => origins.includes(c.origin) && c.level >= from && c.level < to,
      );
      const meanOf = (key) => mean(kept.map((each) => each[key]));
      return {
        origins: origins.join(', '),
        band,
        cases: kept.length,
        'TFR RMSE': meanOf('tfr').toFixed(3),
        "freeze's": meanOf('frozenTfr').toFixed(3),
        'in 80%': percent(meanOf('inside')),
        'rate RMSE': meanOf('rates').toFixed(4),
        "freeze's rate RMSE": meanOf('frozenRates').toFixed(4),
      };
    });
  printTable([ORIGINS, ORIGINS.slice(-1)].flatMap(rowsFor));
}
