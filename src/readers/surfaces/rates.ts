// Rates per woman, from a file's own rates or from its counts.
import { InputError } from '../../core/errors.js';
import { option } from '../../core/option-names.js';
import { formatValue } from '../../core/table.js';
import { NoSeriesError, yearRuns } from '../messages.js';
import type { LoadOptions } from '../options.js';
import { areWhole } from '../tables/slice.js';
import type { Remarks } from './extras.js';
import { sumsOf, type Holding, type Layer } from './layers.js';
import { checkOwnTotals, unitByTfr } from './own-totals.js';
import {
  findUnit,
  isPlausibleTfr,
  requireOneUnit,
  totalOf,
  typicalSchedule,
  typicalSum,
  unitNote,
} from './plausible.js';
import type { Layers } from './quantities.js';
import type { Schedules } from './schedules.js';

/** Two quantities combined cell by cell, in the years that both have. */
export function combined(
  a: Schedules,
  b: Schedules,
  combine: (a: number, b: number) => number,
): Schedules {
  const shared = [...a].filter(([year]) => b.has(year));
  return new Map(
    shared.map(([year, schedule]) => [
      year,
      schedule.map((value, age) => combine(value, b.get(year)![age])),
    ]),
  );
}

const ratio = (a: number, b: number): number => (b > 0 ? a / b : NaN);

function ratesFromCounts(
  who: string,
  births: Layer,
  exposure: Layer,
  options: LoadOptions,
  notes: Set<string>,
): Schedules {
  const rates = combined(births.schedules, exposure.schedules, ratio);
  const tfr = typicalSum(rates, births.sparse);
  const isFew =
    births.sparse && tfr < 1 && [...rates.values()].some((each) => each.some((rate) => rate >= 0));
  if (!(tfr > 0 || isFew)) {
    throw new InputError(
      `${who} has births for ${yearRuns(births.schedules.keys())} and women for ${yearRuns(exposure.schedules.keys())}, with no cell in common: give the same years and ages.`,
    );
  }
  if (!isFew && (!isPlausibleTfr(tfr, true) || (tfr < 0.1 && !options.ages))) {
    throw new InputError(
      `${who} has births and women that give a TFR of ${formatValue(tfr)}, which is not plausible: check that both are counts of one population, and that neither is in thousands.`,
    );
  }
  if (!isPlausibleTfr(tfr, options.ages !== undefined))
    notes.add(
      `The TFR is only ${formatValue(tfr)}: check that the births are all those of these women.`,
    );
  const lacking = [...births.schedules.keys()].filter((year) => !rates.has(year));
  if (lacking.length > 0) notes.add(`Births without women give no rates in ${yearRuns(lacking)}.`);
  return rates;
}

/** The rates per woman, from the file's own or from its counts. */
export function findRates(
  who: string,
  holding: Holding,
  layers: Layers,
  options: LoadOptions,
  remarks: Remarks,
): Schedules | undefined {
  const { rates, births, exposure } = layers;
  const { notes } = remarks;
  const counted = births && exposure && ratesFromCounts(who, births, exposure, options, notes);
  if (births)
    checkOwnTotals(who, 'total', { holding, layer: births, sums: births.sums }, options, remarks);
  if (!rates) {
    if (counted && holding.dataset.summaries.size > 0)
      checkOwnTotals(
        who,
        'tfr',
        { holding, layer: births, sums: sumsOf(counted) },
        options,
        remarks,
      );
    return counted;
  }
  const typical = typicalSchedule(rates.schedules, rates.sparse);
  const doubts = {
    partial: options.ages !== undefined,
    areCountable: areWhole(rates.slices),
    hasUnread: holding.dataset.hasUnread,
    sparse: rates.sparse,
  };
  const given = options.per ?? unitByTfr(holding, rates, options);
  const per = given ?? findUnit(who, typical, rates.per, doubts);
  if (per > 1 && !given && !options.values && rates.slices.every(({ quantity }) => !quantity)) {
    remarks.warnings.add(
      `Nothing in ${who} says what its numbers are. They were read as rates, which is wrong if they are counts in thousands: say which with ${option('values')}.`,
    );
  }
  // The UN's groups are never sums of their ages' rates, though some are as high.
  const mayBeSums = rates.split && holding.dataset.publisher !== 'WPP';
  if (!options.per && !rates.sparse) requireOneUnit(who, rates.schedules, typical, per, mayBeSums);
  const sums = new Map([...rates.sums].map(([year, total]) => [year, total / per]));
  checkOwnTotals(who, 'tfr', { holding, layer: rates, sums }, options, remarks);
  notes.add(unitNote(per));
  const tfr = totalOf(typical) / per;
  if (!isPlausibleTfr(tfr, doubts.partial))
    remarks.warnings.add(
      `The TFR of ${who} is typically ${formatValue(tfr)}, which no whole population has had: check the unit, and that the rates are of all births.`,
    );
  // Dividing by a power of ten leaves noise in the last digits.
  const scale = (value: number): number =>
    value > 0 ? Number((value / per).toPrecision(15)) : value;
  const scaled =
    per === 1
      ? rates.schedules
      : new Map([...rates.schedules].map(([year, schedule]) => [year, schedule.map(scale)]));
  const gap = counted
    ? typicalSum(combined(counted, scaled, (a, b) => Math.abs(a - b))) / typicalSum(scaled)
    : 0;
  if (gap > 0.1) {
    throw new InputError(
      `${who} has rates that differ from births over women by ${Math.round(100 * gap)}%: check the counts' units, or remove the column that is wrong.`,
    );
  }
  return scaled;
}

/** Makes up the third of rates, births and exposure from the other two. */
export function completeCounts(
  who: string,
  layers: Layers,
  rates: Schedules,
  notes: Set<string>,
): void {
  const { births, exposure } = layers;
  if (births && exposure) return;
  if (exposure) {
    layers.births = {
      ...exposure,
      schedules: combined(rates, exposure.schedules, (a, b) => a * b),
    };
    notes.add('Births are rates times exposure, which is rough where rates are tiny.');
  } else if (births) {
    layers.exposure = { ...births, schedules: combined(births.schedules, rates, ratio) };
    notes.add('Exposure is births over rates, which is rough where rates are tiny.');
  } else throw onlyRates(who);
}

/** The refusal of rates where counts are needed. */
export function onlyRates(who: string): NoSeriesError {
  return new NoSeriesError(
    `The model needs births and exposure, but ${who} has only rates: give a source with both, add the women with ${option('exposure')}, or choose a model that takes rates.`,
  );
}
