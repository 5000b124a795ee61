import type { Surface } from '../../demography/surface.js';
import type { Projection } from '../framework/fit.js';
import { filledRates } from '../shared/gaps.js';
import {
  AGE_COUNT,
  FIRST_AGE,
  LAST_AGE,
  withObservedAges,
  type Schedule,
} from './ages/schedules.js';

/**
 * A forecast at the model's ages, as one at the surface's. Rates at other ages stay as they are.
 *
 * @param path - The point forecast of √rate.
 * @param draw - Fills its argument with the rates of one draw.
 */
export function atOwnAges(
  surface: Surface,
  path: readonly Schedule[],
  count: number,
  draw: (rates: Float64Array) => void,
): Projection {
  const observed = withObservedAges(surface);
  const fitted = filledRates('pooled', observed);
  const width = observed.ages.length;
  const isModelled = observed.ages.map((age) => age >= FIRST_AGE && age <= LAST_AGE);
  const frozen = fitted.subarray(-width);
  const rates = Float64Array.from(path.flatMap((roots) => Array.from(roots, (g) => g * g)));
  const shift = observed.firstAge - FIRST_AGE;
  const write = (out: Float64Array): Float64Array => {
    for (let at = 0, from = shift; at < path.length * width; from += AGE_COUNT) {
      for (let column = 0; column < width; column++) {
        out[at++] = isModelled[column] ? rates[from + column] : frozen[column];
      }
    }
    return out;
  };

  const point = write(new Float64Array(path.length * width));
  const draws = new Float64Array(count * point.length);
  for (let start = 0; start < draws.length; start += point.length) {
    draw(rates);
    write(draws.subarray(start));
  }
  return { observed, fitted, point, draws };
}
