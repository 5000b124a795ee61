// The contest of Ciganda and others (2026): trained to 2008, scored on 2009–2023.
import { mean } from '#lib/numerics/vectors.js';
import { forecastsFrom, percent, populationsOf, printTable, rowsOf } from './common.js';

const ORIGIN = 2008;
const LEVELS = [0.05, 0.1, 0.5, 0.9, 0.95];

/** One country's scores. Its CRPS is twice the trapezoid integral of the pinball loss. */
function scoresOf(years) {
  const crps = ({ observed, quantiles }) => {
    const loss = quantiles.map((q, i) => (observed - q) * (LEVELS[i] - (observed < q)));
    return loss
      .slice(1)
      .reduce((total, x, i) => total + (x + loss[i]) * (LEVELS[i + 1] - LEVELS[i]), 0);
  };
  return {
    rmse: Math.sqrt(mean(years.map(({ observed, quantiles }) => (observed - quantiles[2]) ** 2))),
    crps: mean(years.map(crps)),
    inside: mean(
      years.map(({ observed, quantiles: q }) => +(q[0] <= observed && observed <= q[4])),
    ),
  };
}

export const needs = ['contest/tfr_smooth.csv', 'contest/predictions.csv'];

export async function run() {
  const rows = rowsOf('contest/tfr_smooth.csv');
  const observed = new Map(rows.map(({ id, year, TFR }) => [`${id} ${year}`, Number(TFR)]));
  const ids = new Map(rows.map(({ id, name }) => [name, id]));
  const entrants = { pooled: new Map() };
  const enter = (model, id, year, quantiles) => {
    const countries = (entrants[model] ??= new Map());
    if (!observed.has(`${id} ${year}`)) return;
    const outcome = { observed: observed.get(`${id} ${year}`), quantiles };
    countries.set(id, [...(countries.get(id) ?? []), outcome]);
  };
  for (const { model, id, year, ...row } of rowsOf('contest/predictions.csv')) {
    if (model !== 'NaiveDrift') enter(model, id, year, Object.values(row).map(Number));
  }
  const panel = await populationsOf('contest/tfr_smooth.csv');
  const idOf = ({ name, population }) => ids.get(population) ?? ids.get(name) ?? population;
  const scored = panel.filter((surface) => entrants.BayesTFR.has(idOf(surface)));
  for await (const { surface, forecast } of forecastsFrom(scored, panel, ORIGIN, { horizon: 15 })) {
    const tfr = forecast.tfr();
    for (const year of tfr.index) {
      const { q05, q10, q50, q90, q95 } = tfr.at(year);
      enter('pooled', idOf(surface), year, [q05, q10, q50, q90, q95]);
    }
  }
  printTable(
    Object.entries(entrants).map(([model, countries]) => {
      const scores = [...countries.values()].map(scoresOf);
      const meanOf = (key) => mean(scores.map((each) => each[key]));
      return {
        model,
        countries: scores.length,
        RMSE: meanOf('rmse').toFixed(4),
        CRPS: meanOf('crps').toFixed(4),
        'in 90%': percent(meanOf('inside')),
      };
    }),
  );
}
