// Numbers by year and age that could pass for fertility, and that show what they are by their sums.
import { sum } from '../../numerics/vectors.js';
import { ageOfCell, partOfCell, WHOLE, yearOfCell, type Slice } from '../tables/slice.js';
import { finest, type Entry } from './schedules.js';

/** What shares may add up to, and the number of years that make such a sum more than chance. */
const WHOLES = [
  { total: 100, years: 1 },
  { total: 1, years: 3 },
  { total: 1000, years: 3 },
];
/** A few years are enough to tell. */
const YEARS_SEEN = 6;

/** The values by age of the first few years that have a whole schedule. */
function firstSchedules({ cells, values }: Slice): number[][] {
  const years = new Map<number, Entry[]>();
  let [first, last] = [Infinity, -Infinity];
  for (let i = 0; i < cells.length; i++) {
    const year = yearOfCell(cells[i]);
    const isFull = years.size === YEARS_SEEN;
    if (isFull && (year < first || year > last)) continue;
    if (!(values[i] >= 0) || partOfCell(cells[i]) !== WHOLE) continue;
    if (!isFull && !years.has(year)) {
      years.set(year, []);
      [first, last] = [Math.min(first, year), Math.max(last, year)];
    }
    const { from, to } = ageOfCell(cells[i]);
    years.get(year)?.push({ from, to, value: values[i] });
  }
  return [...years.values()]
    .map((entries) => finest(entries.sort((a, b) => a.from - b.from)))
    .filter((entries) => entries.length >= 4 && entries[0].from <= 20 && entries.at(-1)!.to >= 39)
    .map((entries) => entries.map(({ value }) => value))
    .filter((schedule) => sum(schedule) > 0);
}

/** The most by which rounding is likely to move the sum of some numbers. */
function roundingOf(values: readonly number[]): number {
  const step = [1, 0.1, 0.01, 0.001].find((each) =>
    values.every((value) => Math.abs(value / each - Math.round(value / each)) < 1e-6),
  );
  return (step ?? 1e-4) * Math.sqrt(values.length);
}

function wholeOf(schedules: readonly number[][]): number | undefined {
  // A few births may add up to 100 by chance, so whole numbers must do so in several years.
  const areWhole = schedules.flat().every(Number.isInteger);
  return WHOLES.find(
    ({ total, years }) =>
      schedules.length >= (areWhole ? 3 : years) &&
      schedules.every(
        (values) => Math.abs(sum(values) - total) <= Math.min(0.03 * total, roundingOf(values)),
      ),
  )?.total;
}

const neverFalls = (values: readonly number[]): boolean =>
  values.every((value, i) => i === 0 || value >= values[i - 1]) && values.at(-1)! > 3 * values[0];

/** What a slice holds, in words, if its numbers show that they are not rates or counts. */
export function lookalikeOf(slice: Slice): string | undefined {
  if (slice.quantity === 'exposure') return undefined;
  const schedules = firstSchedules(slice);
  if (schedules.length === 0) return undefined;
  const total = wholeOf(schedules);
  if (total) return `shares that sum to ${total} in each year`;
  return schedules.every(neverFalls) ? 'running totals over age' : undefined;
}
