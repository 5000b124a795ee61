// Surfaces and forecasts by birth order whose measures are known in closed form.
import { Forecast, Random, range, Surface } from 'lexis-lab';

export const AGES = range(12, 55);
/** The share of women who have a first birth, a second and so on. */
export const QUANTA = [0.85, 0.6, 0.25, 0.08, 0.04];

const bell = (age, centre) =>
  Math.exp(-(((age + 0.5 - centre) / 3) ** 2) / 2) / (3 * Math.sqrt(2 * Math.PI));

/**
 * Each order's schedule moves to later ages by `pace` years a year, and every cohort ends with
 * `QUANTA`. Bongaarts and Feeney show that a year then has 1 − pace of them.
 */
export function shifting({ pace = 0, firstYear = 1970, lastYear = 2010, count = 5 } = {}) {
  const grid = (rateAt) =>
    range(firstYear, lastYear).flatMap((year) => AGES.map((age) => rateAt(year, age)));
  const orders = QUANTA.slice(0, count).map((quantum, k) =>
    grid((year, age) => quantum * (1 - pace) * bell(age, 27 + 1.5 * k + pace * (year - 1990))),
  );
  const rates = orders[0].map((_, cell) => orders.reduce((total, order) => total + order[cell], 0));
  return new Surface({ population: 'XYZ', firstYear, firstAge: 12, lastAge: 55, rates, orders });
}

/** The last schedule times `level`, with a random walk of `noise` a year in each draw. */
export function scaledForecast(
  observed,
  { horizon = 30, draws = 5, level = 1, noise = 0, seed = 1 } = {},
) {
  const random = new Random(seed);
  const last = observed.schedule(observed.lastYear);
  const rates = range(1, draws).flatMap(() => {
    let factor = level;
    return range(1, horizon).flatMap(() => {
      factor *= Math.exp(noise * random.normal());
      return last.map((rate) => rate * factor);
    });
  });
  return new Forecast({ model: 'made up', observed, horizon, draws: Float64Array.from(rates) });
}
