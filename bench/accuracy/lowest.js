// The stated chance that a TFR of 1.3 or less is lower ten years on, against how often it was.
import { mean, range } from '#lib/numerics/vectors.js';
import { forecastsFrom, percent, populationsOf, printTable } from './common.js';

const ERAS = [
  [1990, 2003],
  [2004, 2013],
  [1990, 2013],
];
const YEARS = 10;

/** The share of a distribution that lies below a value, to a thousandth. */
const chanceBelow = (marginal, value) =>
  mean(range(0, 999).map((i) => +(marginal.quantile((i + 0.5) / 1000) < value)));

export const needs = ['wpp/2024'];

export async function run() {
  const world = await populationsOf('wpp/2024');
  const cases = [];
  for (const origin of range(...ERAS.at(-1))) {
    const lowest = world.filter((surface) => surface.tfr().at(origin) <= 1.3);
    for await (const { surface, forecast } of forecastsFrom(lowest, world, origin, {
      horizon: YEARS,
    })) {
      const [now, later] = [origin, origin + YEARS].map((year) => surface.tfr().at(year));
      const stated = chanceBelow(forecast.tfr().marginals.at(-1), now);
      cases.push({ origin, stated, fell: +(later < now) });
    }
  }
  printTable(
    ERAS.map(([first, last]) => {
      const kept = cases.filter(({ origin }) => origin >= first && origin <= last);
      const stated = kept.map((each) => each.stated);
      return {
        origins: `${first}–${last}`,
        cases: kept.length,
        'stated chance': percent(mean(stated)),
        frequency: percent(mean(kept.map(({ fell }) => fell))),
        'least stated chance': percent(Math.min(...stated)),
      };
    }),
  );
}
