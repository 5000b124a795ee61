// The loops over all of a forecast's draws. Each reads them once, in the order that they lie in.
import { midAge, type Shape } from './shape.js';

/** The mean of each of the `cells` of some surfaces. */
export function meanSurface(draws: Float64Array, cells: number): Float64Array {
  const totals = new Float64Array(cells);
  for (let start = 0; start < draws.length; start += cells) {
    for (let cell = 0; cell < cells; cell++) totals[cell] += draws[start + cell];
  }
  return totals.map((total) => total / (draws.length / cells));
}

/** Some sums in every draw. Each adds the rates at the places `future` to the constant `past`. */
export function drawsOfSums(
  draws: Float64Array,
  cells: number,
  sums: readonly { past: number; future: readonly number[] }[],
): Float64Array[] {
  const count = draws.length / cells;
  const totals = sums.map(({ past }) => new Float64Array(count).fill(past));
  const places = sums.map(({ future }) => Int32Array.from(future));
  for (let draw = 0; draw < count; draw++) {
    for (let i = 0; i < sums.length; i++) {
      totals[i][draw] = added(totals[i][draw], draws, draw * cells, places[i]);
    }
  }
  return totals;
}

function added(total: number, draws: Float64Array, start: number, places: Int32Array): number {
  for (let i = 0; i < places.length; i++) total += draws[start + places[i]];
  return total;
}

/** The mean age of each of some schedules, which lie one after another. */
export function meanAges(
  schedules: Float64Array,
  ages: readonly number[],
  shape: Shape,
): Float64Array {
  const middles = Float64Array.from(ages, (age) => midAge(shape, age));
  const means = new Float64Array(schedules.length / ages.length);
  for (let row = 0; row < means.length; row++) {
    let total = 0;
    let weighted = 0;
    for (let i = 0, cell = row * middles.length; i < middles.length; i++, cell++) {
      total += schedules[cell];
      weighted += schedules[cell] * middles[i];
    }
    means[row] = weighted / total;
  }
  return means;
}
