// The updates, given the path, that moving averages and stochastic volatility need beyond those of
// one scale at a time. Each but the last follows a ridge along which the innovations hardly change.

import { sliceStep } from '../../../mcmc/slice.js';
import type { Random } from '../../../numerics/random.js';
import type { ArmaWalks } from '../density/arma-walks.js';
import { WALKS } from '../density/schedule.js';
import type { WalkScales } from '../density/walk-parameters.js';

/** The volatilities move one at a time, which is cheap and slow, so they move this often. */
const SWEEPS = 4;

/** Draws each cohort's standardised log volatility given its neighbours and its innovations. */
function sweep(squares: Float64Array, scales: WalkScales, random: Random): void {
  const { free, layout, volatilitySd, persistence } = scales;
  const rest = 1 - persistence ** 2;
  for (let i = layout.cohorts; i < free.length; i++) {
    const neighbours = [i - 1, i + 1].filter((j) => j >= layout.cohorts && j < free.length);
    const precision = 1 + (neighbours.length * persistence ** 2) / rest;
    const linear = neighbours.reduce((total, j) => total + (persistence * free[j]) / rest, 0);
    const logDensity = (u: number): number =>
      u * (linear - 0.5 * precision * u - WALKS * volatilitySd) -
      0.5 * squares[i - layout.cohorts + 1] * Math.exp(-2 * volatilitySd * u);
    free[i] = sliceStep(free[i], logDensity, 6 / Math.sqrt(precision), random);
  }
  scales.set(free);
}

/** Updates `scales` in place. `conditional` is their log density given the path of `walks`. */
export function updateArmaScales(
  walks: ArmaWalks,
  conditional: (scales: WalkScales) => number,
  scales: WalkScales,
  random: Random,
): void {
  const { form, layout } = scales;
  const cohorts = scales.free.length - layout.cohorts;
  /** A slice step along a curve of coordinates, whose log Jacobian is `growth` times the distance. */
  const along = (
    width: number,
    moved: (value: number, i: number, by: number) => number,
    growth = 0,
  ): void => {
    const from = scales.free.slice();
    const logDensity = (by: number): number =>
      conditional(scales.set(from.map((value, i) => moved(value, i, by)))) + growth * by;
    // The last point that a slice step tries is the one that it takes.
    sliceStep(0, logDensity, width, random);
  };
  // A trend and a moving average of the opposite sign cancel.
  for (let k = 0; k < WALKS && form.trend && form.movingAverage; k++) {
    along(3, (value, i, by) =>
      i === layout.trends + k ? value + by : i === layout.movingAverages + k ? value - by : value,
    );
  }
  for (let count = 0; count < SWEEPS && form.stochasticVolatility; count++) {
    const { volatilitySd } = scales;
    // Larger sds for the walks, and lower volatility in every cohort.
    along(3 * volatilitySd, (value, i, by) =>
      i < WALKS ? value + by : i >= layout.cohorts ? value - by / volatilitySd : value,
    );
    // A larger sd of the log volatility, and smaller standardised values.
    along(
      0.6,
      (value, i, by) =>
        i === layout.volatility ? value + by : i >= layout.cohorts ? value * Math.exp(-by) : value,
      -cohorts,
    );
    for (const own of [layout.volatility, layout.volatility + 1])
      along(1, (value, i, by) => (i === own ? value + by : value));
    sweep(walks.squares, scales, random);
  }
}
