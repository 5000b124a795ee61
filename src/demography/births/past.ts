import type { Surface } from '../surface.js';
import { womenAt } from './known-women.js';
import type { Women } from './women.js';

/** One year's women and their births, at each age of a forecast. NaN marks what is not known. */
export interface Mothers {
  women: readonly number[];
  births: readonly number[];
}

/** The observed years. Births that the source does not count are its rates times the women. */
export function pastMothers(observed: Surface, known: Women, own?: Women): Map<number, Mothers> {
  const { years, ages, births, rates } = observed;
  return new Map(
    years.map((year) => {
      const isOwn = own && year >= own.firstYear && year <= own.lastYear;
      const women = womenAt(isOwn ? own : known, year, ages);
      const born = ages.map((age, i) => {
        const cell = observed.index(year, age);
        if (births && births[cell] >= 0) return births[cell];
        return women[i] === 0 ? 0 : rates[cell] * women[i];
      });
      return [year, { women, births: born }];
    }),
  );
}
