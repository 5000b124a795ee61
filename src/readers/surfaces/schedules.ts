// From cells with any age labels to one value for each year and single age.
import { listed } from '../../core/text.js';
import { splitGroups, type AgeGroup, type GroupTotal } from '../../demography/split-ages.js';
import { ageLabel, OPEN } from '../labels/ages.js';
import { yearRuns } from '../messages.js';
import type { Quantity } from '../options.js';
import { ageCodeOfCell, ageOfCell, yearOfCell, type CellValues } from '../tables/slice.js';
import { isOpen, reconcileAges, widthOf } from './age-labels.js';

/** One quantity's values by year, each indexed by age. NaN marks a missing one. */
export type Schedules = Map<number, Float64Array>;

/** What became of a series' age labels. */
export interface Ungrouped {
  schedules: Schedules;
  split: boolean;
  /** The births are so few that chance alone gives zeros, and rates that no population has. */
  sparse?: boolean;
  /** The first and last age that the labels cover. */
  covers: AgeGroup;
}

/** The value of an age group. */
export interface Entry extends AgeGroup {
  value: number;
}

/** Women are counted at all ages, but only these matter. */
const COUNTED_AGES = { from: 5, to: 69 };
/** A dash is nil beyond an age that has less than this share of the peak. */
const NEARLY_NIL = 0.03;
/** Only a population with a few dozen births a year has zeros in more than this share of its main ages. */
const SPARSE_SHARE = 0.15;

/** Drops subtotals: a group is kept only if no narrower one overlaps it. */
export function finest<Group extends AgeGroup>(entries: Group[]): Group[] {
  if (entries.every(({ from }, i) => i === 0 || from > entries[i - 1].to)) return entries;
  const taken = new Uint8Array(OPEN + 1);
  const kept = entries
    .toSorted((a, b) => Number(isOpen(a)) - Number(isOpen(b)) || widthOf(a) - widthOf(b))
    .filter(({ from, to }) => {
      for (let age = from; age <= to; age++) if (taken[age]) return false;
      return taken.fill(1, from, to + 1);
    });
  return kept.sort((a, b) => a.from - b.from);
}

/** Reads dashes as nil in the tails of a schedule, and drops the others. Says if any was nil. */
function settleDashes(entries: Entry[]): boolean {
  if (!entries.some(({ value }) => Object.is(value, -0))) return false;
  const peak = entries.reduce((most, { value }) => Math.max(most, value), 0);
  const top = entries.findIndex(({ value }) => value === peak);
  let found = false;
  for (const step of [-1, 1]) {
    for (let i = top + step; entries[i]; i += step) {
      if (!Object.is(entries[i].value, -0)) continue;
      const isTail =
        entries[i - step].value < NEARLY_NIL * peak &&
        (entries[i].to <= 17 || entries[i].from >= 43);
      entries[i].value = isTail ? 0 : NaN;
      found ||= isTail;
    }
  }
  return found;
}

/** Gives an open group an end, and puts a thin group beside single ages at the age next to them. */
function bounded(entry: Entry, neighbour: Entry | undefined, quantity: Quantity): GroupTotal {
  const { from, to, value } = entry;
  const step = neighbour && !isOpen(neighbour) ? Math.min(5, widthOf(neighbour)) : 1;
  const areCounts = quantity !== 'rates';
  let group: AgeGroup = entry;
  if (to === OPEN) group = { from, to: Math.max(from + step - 1, areCounts && from < 45 ? 49 : 0) };
  else if (isOpen(entry))
    group = { from: Math.min(to - step + 1, areCounts && to > 16 ? 15 : to), to };
  const total = areCounts ? value : value * widthOf(group);
  if (step > 1 || isOpen(entry) || (to > 14 && from < 50))
    return { from: group.from, to: group.to, total };
  const age = to <= 14 ? to : from;
  return { from: age, to: age, total: quantity === 'exposure' ? value / widthOf(entry) : total };
}

/** Each year's values, with their age groups. */
function byYear(
  { cells, values }: CellValues,
  quantity: Quantity,
  notes: Set<string>,
): Map<number, Entry[]> {
  const groups = new Map<number, AgeGroup>();
  for (const cell of cells) {
    if (!groups.has(ageCodeOfCell(cell))) groups.set(ageCodeOfCell(cell), ageOfCell(cell));
  }
  reconcileAges([...groups.values()], notes);
  const years = new Map<number, Entry[]>();
  for (let i = 0; i < cells.length; i++) {
    const { from, to } = groups.get(ageCodeOfCell(cells[i]))!;
    const isUnneeded =
      quantity === 'exposure' && (to < COUNTED_AGES.from || from > COUNTED_AGES.to);
    if (isUnneeded || Number.isNaN(values[i])) continue;
    let entries = years.get(yearOfCell(cells[i]));
    if (!entries) years.set(yearOfCell(cells[i]), (entries = []));
    entries.push({ from, to, value: values[i] });
  }
  return years;
}

/** Tables fill the years that they lack with zeros or dashes. */
function isPlaceholder(entries: readonly Entry[]): boolean {
  return (
    entries.every(({ value }) => value === 0) &&
    entries.some(({ from, to }) => from <= 28 && to >= 28)
  );
}

/** Whether an entry has a value, and is not a total of most ages. */
function isUsable(entry: Entry): boolean {
  const isTail = isOpen(entry) && (entry.from >= 30 || entry.to <= 24);
  return entry.value >= 0 && (widthOf(entry) < 20 || isTail);
}

/** Fills one year's schedule, and says whether groups had to be split. */
function fill(
  schedule: Float64Array,
  entries: readonly Entry[],
  quantity: Quantity,
  filed: Set<string>,
): boolean {
  const groups: GroupTotal[] = [];
  entries.forEach((entry, i) => {
    if (entry.from === entry.to) {
      schedule[entry.from] = entry.value;
      return;
    }
    const group = bounded(entry, entries[entry.from < 25 ? i + 1 : i - 1], quantity);
    if (widthOf(group) > 1) groups.push(group);
    else schedule[group.from] = group.total;
    if (widthOf(group) === 1 && group.from > 12 && group.from < 55)
      filed.add(`${ageLabel(entry)} at ${group.from}`);
  });
  if (groups.length === 0 || entries.length < 3) return false;
  const singles: GroupTotal[] = [];
  for (let age = 0; age <= OPEN; age++)
    if (schedule[age] >= 0) singles.push({ from: age, to: age, total: schedule[age] });
  splitGroups([...singles, ...groups], quantity === 'exposure').forEach(
    (value, age) => (schedule[age] = value),
  );
  return true;
}

/** Whether the years that have births often have none at a main age, as only tiny populations' do. */
function areSparse(years: readonly Entry[][]): boolean {
  const main = years
    .filter((entries) => entries.some(({ value }) => value > 0))
    .flatMap((entries) => entries.filter(({ from, to }) => from >= 20 && to < 40));
  return main.filter(({ value }) => value === 0).length > SPARSE_SHARE * main.length;
}

/**
 * Splits the groups, puts the open ages at their bounds and leaves out the subtotals. `isTiny` says
 * that the women are so few that a year of zeros may be true.
 */
export function ungroup(
  numbers: CellValues,
  quantity: Quantity,
  notes: Set<string>,
  isTiny = false,
): Ungrouped {
  const years = byYear(numbers, quantity, notes);
  const sparse = quantity !== 'exposure' && (isTiny || areSparse([...years.values()]));
  const covers = { from: OPEN, to: 0 };
  const schedules: Schedules = new Map();
  const storage = new Float64Array(years.size * (OPEN + 1)).fill(NaN);
  const [splitYears, emptyYears, filed] = [[] as number[], [] as number[], new Set<string>()];
  for (const [year, all] of years) {
    const chosen = finest(all);
    if (!sparse && isPlaceholder(chosen)) {
      emptyYears.push(year);
      continue;
    }
    if (settleDashes(chosen)) notes.add('Dashes at the youngest and oldest ages were read as nil.');
    const entries = chosen.filter(isUsable);
    if (entries.length === 0) continue;
    covers.from = Math.min(covers.from, entries[0].from);
    covers.to = Math.max(covers.to, entries.at(-1)!.to);
    const schedule = storage.subarray(
      schedules.size * (OPEN + 1),
      (schedules.size + 1) * (OPEN + 1),
    );
    if (fill(schedule, entries, quantity, filed)) splitYears.push(year);
    schedules.set(year, schedule);
  }
  if (emptyYears.length > 0)
    notes.add(`Years with nothing but zeros were taken as missing: ${yearRuns(emptyYears)}.`);
  if (filed.size > 0 && quantity !== 'exposure')
    notes.add(`Ages are filed as follows: ${listed(filed)}.`);
  if (splitYears.length > 0)
    notes.add(`Age groups were split into single ages in ${yearRuns(splitYears)}.`);
  return { schedules, split: splitYears.length > 0, covers, sparse };
}
