// Scenarios in the standard back-test: each forecast is given TFRs that came true.
import { givenTfr, mean, modelNamed, range } from 'lexis-lab';
import { casesOf, resolveDesign } from '#lib/evaluation/design.js';
import { scaleTo } from '#lib/demography/scenarios/proportional.js';
import { knownBy } from '#lib/models/framework/reference.js';
import { loadStandardData } from '#lib/node/data-folder/standard-data.js';
import { percent, printTable, QUIET } from './common.js';

/** Each model and its origins. The default takes them all, with the test origins apart. */
const RUNS = [
  ['pooled', range(1985, 2003)],
  ['pooled', range(2004, 2008)],
  ...['freeze', 'hyndman-ullah', 'lexis-map'].map((model) => [model, [2004, 2008]]),
];

const rootMeanSquare = (errors) => Math.sqrt(mean(errors.map((error) => error ** 2)));

/** The scores of one case, with the true TFRs of all its years given, and of its first two. */
function scoresOf(forecast, truth) {
  const { years, ages } = forecast;
  const cells = years.flatMap((year) => ages.map((age) => [year, age]));
  const rmseOf = (point) => rootMeanSquare(cells.map((cell, i) => point[i] - truth.rate(...cell)));
  const tfrs = truth.tfr();
  const givenIn = (some) =>
    givenTfr(forecast, Object.fromEntries(some.map((year) => [year, tfrs.at(year)])), QUIET);
  const laterError = (each) => {
    const tfr = each.tfr();
    return mean(years.slice(2).map((year) => Math.abs(tfr.at(year).mean - tfrs.at(year))));
  };

  const scenario = givenIn(years);
  const scaled = forecast.point.slice();
  const rows = years.map((year, row) => ({ row, tfr: tfrs.at(year) }));
  scaleTo(rows, scaled, new Float64Array(ages.length).fill(1));
  const inside = cells.filter((cell) => {
    const { quantile } = scenario.rate(...cell);
    return quantile(0.1) <= truth.rate(...cell) && truth.rate(...cell) <= quantile(0.9);
  });
  return {
    own: rmseOf(forecast.point),
    scaled: rmseOf(scaled),
    conditioned: rmseOf(scenario.point),
    covered: inside.length / cells.length,
    laterOwn: laterError(forecast),
    laterGiven: laterError(givenIn(years.slice(0, 2))),
  };
}

export const needs = ['asfrRR.txt'];

export async function run() {
  const { data } = await loadStandardData();
  const rows = [];
  for (const [model, origins] of RUNS) {
    const scores = [];
    let reference;
    for (const { surface, origin } of casesOf(resolveDesign({ origins }, data), data)) {
      if (reference?.origin !== origin) reference = { origin, surfaces: knownBy(data, origin) };
      const options = { reference: reference.surfaces, threads: 1, ...QUIET };
      const fit = await modelNamed(model).fit(surface.until(origin), options);
      const forecast = fit.forecast({ horizon: 10, draws: 500, checkIntervals: false, ...QUIET });
      scores.push(scoresOf(forecast.withAges(15, 44), surface.withAges(15, 44)));
    }
    const average = (name) => mean(scores.map((each) => each[name]));
    rows.push({
      model,
      origins: `${origins[0]}${origins.length > 2 ? '–' : ', '}${origins.at(-1)}`,
      cases: scores.length,
      'rate RMSE, no TFR given': average('own').toFixed(5),
      'scaled in proportion': average('scaled').toFixed(5),
      conditioned: average('conditioned').toFixed(5),
      'rates in 80%': percent(average('covered')),
      'TFR MAE in years 3–10': average('laterOwn').toFixed(3),
      'given years 1–2': average('laterGiven').toFixed(3),
    });
  }
  printTable(rows);
}
