// Checks that the numbers are fertility, and finds their unit from the TFR that they imply.
import { InputError } from '../../core/errors.js';
import { formatValue } from '../../core/table.js';
import type { AgeGroup } from '../../demography/split-ages.js';
import { mean, quantile } from '../../numerics/vectors.js';
import { ambiguity, type Way } from '../messages.js';
import type { Schedules } from './schedules.js';

/** The range of a population's typical TFR. */
const LOWEST_TFR = 0.55;
const HIGHEST_TFR = 10;
/** No population has had a higher rate at one age. */
const HIGHEST_RATE = 0.6;
/** Nor in a five-year group for most of its years, as groups that hold sums of their ages' rates do. */
const HIGHEST_GROUP_RATE = 0.4;
const UNITS = [1, 1000, 10_000];
/** Units that are taken only on the word of the title or of the caller. */
const RARE_UNITS = [100, 100_000];
/** A schedule whose peak holds less than this share of its sum is one of high fertility. */
const WIDE_PEAK_SHARE = 0.055;
/** A schedule that ends on more than this share of its peak has been cut. */
const TAIL_SHARE = 0.15;

const unitName = (per: number): string =>
  per === 1 ? 'per woman' : `per ${per.toLocaleString('en')} women`;

/** Each age's median value, or its mean if they are `sparse` and so mostly zero. */
export function typicalSchedule(schedules: Schedules, sparse = false): number[] {
  const byAge: number[][] = [];
  for (const schedule of schedules.values()) {
    for (let age = 0; age < schedule.length; age++) {
      if (schedule[age] >= 0) (byAge[age] ??= []).push(schedule[age]);
    }
  }
  return Array.from(byAge, (values) =>
    !values ? 0 : sparse ? mean(values) : quantile(values, 0.5),
  );
}

/** The sum of a schedule's values, without those that are missing. */
export function totalOf(schedule: ArrayLike<number>): number {
  let total = 0;
  for (let age = 0; age < schedule.length; age++) total += schedule[age] || 0;
  return total;
}

/** The sum over age of each age's median value: a typical TFR, if the values are rates per woman. */
export function typicalSum(schedules: Schedules, sparse = false): number {
  return totalOf(typicalSchedule(schedules, sparse));
}

/** Whether numbers fall away with age as fertility does, and some unit gives a plausible TFR in every year. */
export function couldBeRates(schedules: Schedules, partial: boolean): boolean {
  const typical = typicalSchedule(schedules);
  if (typical.slice(44).some((value) => value > Math.max(...typical) / 2)) return false;
  return UNITS.some((per) =>
    [...schedules.values()].every((schedule) =>
      isPlausibleTfr(
        totalOf(schedule) / per,
        partial || schedule.subarray(20, 36).some(Number.isNaN),
      ),
    ),
  );
}

/** Whether a TFR could be a population's. That of part of the ages can be much lower. */
export function isPlausibleTfr(tfr: number, partial = false): boolean {
  return tfr >= (partial ? 0.011 : LOWEST_TFR) && tfr <= HIGHEST_TFR;
}

/** What else a table's numbers might be. */
interface Doubts {
  /** They are of only some ages. */
  partial: boolean;
  /** They are whole. */
  areCountable: boolean;
  /** Other rows or columns were left out, with which they could be shares of 100. */
  hasUnread?: boolean;
  /** They come from so few births that their sum may be far below any population's TFR. */
  sparse?: boolean;
}

/** The number of women that the rates are for: the one stated, if it is plausible, else the only one that is. */
export function findUnit(
  who: string,
  typical: readonly number[],
  stated: number | undefined,
  { partial, areCountable, hasUnread, sparse }: Doubts,
): number {
  const total = totalOf(typical);
  if (stated && total / stated > 0.1 && total / stated <= HIGHEST_TFR) return stated;
  const whole = UNITS.filter((per) => isPlausibleTfr(total / per));
  const least = UNITS.find((per) => total / per <= HIGHEST_TFR);
  if (sparse && whole.length === 0 && least) return stated ?? least;
  const fitting =
    whole.length > 0 ? whole : UNITS.filter((per) => isPlausibleTfr(total / per, partial));
  if (fitting.length === 1) return fitting[0];
  // Of a TFR of 6 and one of 0.6, only the first is spread over so many ages.
  if (whole.length === 2 && Math.max(...typical) < WIDE_PEAK_SHARE * total) return whole[0];
  const implied = (fitting.length > 0 ? fitting : UNITS)
    .map((per) => `${formatValue(total / per)} ${unitName(per)}`)
    .join(', ');
  if (fitting.length > 0) {
    throw ambiguity(
      `${who} fits two units (the TFR would be ${implied})`,
      'state the unit in its title',
      fitting.map(unitWay),
    );
  }
  const others = hasUnread ? [] : RARE_UNITS.filter((per) => isPlausibleTfr(total / per));
  throw ambiguity(
    `${who} has no unit that gives a plausible TFR (it would be ${implied})`,
    'check what its numbers are, and say so in its title',
    [
      ...others.map(unitWay),
      ...(areCountable
        ? [{ options: { values: 'births' as const }, when: 'if they are births' }]
        : []),
    ],
  );
}

const unitWay = (per: number): Way => ({
  options: { per },
  when: `if the rates are ${unitName(per)}`,
});

/** The note on a unit. */
export function unitNote(per: number): string {
  return `The rates are given ${unitName(per)}.`;
}

/** Refuses a rate or a year that is far from the rest, as a slip or a change of unit leaves it. */
export function requireOneUnit(
  who: string,
  schedules: Schedules,
  usual: readonly number[],
  per: number,
  mayBeSums: boolean,
): void {
  const fix = 'correct it, or leave it empty';
  const areHigh = mayBeSums && Math.max(...usual) > per * HIGHEST_GROUP_RATE;
  const highest = per * (areHigh ? HIGHEST_GROUP_RATE : HIGHEST_RATE);
  const typical = totalOf(usual);
  for (const [year, schedule] of schedules) {
    let total = 0;
    for (let age = 0; age < schedule.length; age++) {
      total += schedule[age] || 0;
      if (!(schedule[age] > highest)) continue;
      const areSums = areHigh && schedule[age] < 5 * highest && isPlausibleTfr(typical / per / 5);
      throw ambiguity(
        `${who} has ${formatValue(schedule[age] / per)} births per woman in ${year} at age ${age}, which is not plausible`,
        fix,
        areSums
          ? [{ options: { per: 5 * per }, when: "if each group is the sum of five ages' rates" }]
          : [],
      );
    }
    if (total < typical / 7 && !schedule.subarray(20, 36).some(Number.isNaN))
      throw new InputError(
        `${who} has a TFR of ${formatValue(total / per)} in ${year}, against ${formatValue(typical / per)} in a typical year: is its unit another? Correct it, or leave it empty.`,
      );
  }
}

/**
 * Refuses a schedule that starts late or stops early, since its sum would pass for a TFR.
 * `hasUnread` says that the file has rows or columns in which the other ages may lie.
 */
export function requireWholeSchedule(
  who: string,
  schedules: Schedules,
  covers: AgeGroup,
  notes: Set<string>,
  hasUnread = false,
): void {
  if (covers.from <= 15 && covers.to >= 44) return;
  const totals = new Float64Array(128);
  for (const schedule of schedules.values())
    schedule.forEach((value, age) => (totals[age] += value || 0));
  const isHigh = (age: number): boolean => totals[age] > TAIL_SHARE * Math.max(...totals);
  const stopsEarly = covers.to < 40 || (covers.to < 44 && isHigh(covers.to));
  const startsLate = covers.from > 20 || (covers.from > 16 && isHigh(covers.from));
  const [first, last] = [
    totals.findIndex((total) => total > 0),
    totals.findLastIndex((total) => total > 0),
  ];
  if (stopsEarly || startsLate) {
    const fault = stopsEarly
      ? `is cut off at age ${covers.to}`
      : `starts only at age ${covers.from}`;
    const ages = [covers.from || first, Math.min(covers.to, last)] as const;
    throw ambiguity(
      `${who} ${fault}, so its sums would be too low`,
      hasUnread
        ? 'correct the labels of the other ages, which could not be read'
        : 'get the other ages',
      hasUnread
        ? []
        : [{ options: { ages }, when: 'to take these ages alone, whose sum is not the TFR' }],
    );
  }
  notes.add('The ages do not span 15–44, so sums over age are a little low.');
}
