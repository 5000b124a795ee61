import { mean, range } from '../numerics/vectors.js';

/** Calendar years, both ends included, and the mean of their values. */
export interface Period {
  from: number;
  to: number;
  value: number;
}

const ROUNDS = 30;

const centreOf = ({ from, to }: Period): number => (from + to) / 2;

/** The height at `year` of straight lines through the knots, which go on beyond both ends. */
function heightAt(periods: readonly Period[], knots: readonly number[], year: number): number {
  if (periods.length === 1) return knots[0];
  const later = periods.findIndex((period) => centreOf(period) > year);
  const right = later < 0 ? periods.length - 1 : Math.max(1, later);
  const [start, end] = [centreOf(periods[right - 1]), centreOf(periods[right])];
  return knots[right - 1] + ((year - start) / (end - start)) * (knots[right] - knots[right - 1]);
}

/**
 * Yearly values from the means of periods, which are in order and do not overlap. The square roots
 * lie on straight lines between the periods' centres, and each period keeps its mean exactly.
 */
export function splitPeriods(periods: readonly Period[]): Map<number, number> {
  const valuesIn = ({ from, to }: Period, knots: readonly number[]): number[] =>
    range(from, to).map((year) => Math.max(0, heightAt(periods, knots, year)) ** 2);
  let knots = periods.map(({ value }) => Math.sqrt(value));
  for (let round = 0; round < ROUNDS; round++) {
    knots = periods.map((period, i) =>
      Math.max(0, knots[i] + Math.sqrt(period.value) - Math.sqrt(mean(valuesIn(period, knots)))),
    );
  }
  return new Map(
    periods.flatMap((period) => {
      const values = valuesIn(period, knots);
      const found = mean(values);
      return values.map((value, i) => [
        period.from + i,
        found > 0 ? period.value * (value / found) : period.value,
      ]);
    }),
  );
}
