// From cells with any age labels to women by single age. Unlike exposure, these start at age 0.
import { splitGroups, type AgeGroup } from '../../demography/split-ages.js';
import { isOpen, reconcileAges, widthOf } from '../surfaces/age-labels.js';
import { finest, type Entry } from '../surfaces/schedules.js';
import { ageCodeOfCell, ageOfCell, yearOfCell, type CellValues } from '../tables/slice.js';

/** Older women are of no use, and the widest group that is split has this many ages. */
const OLDEST = 69;
const WIDEST = 10;

/** Women by year, and then by age. */
export type Counts = Map<number, Map<number, number>>;

function groupsOf(cells: readonly number[], notes: Set<string>): Map<number, AgeGroup> {
  const groups = new Map(cells.map((cell) => [ageCodeOfCell(cell), ageOfCell(cell)]));
  const all = [...groups.values()].sort((a, b) => a.from - b.from);
  const hasSingleAges = all.every((group) => widthOf(group) === 1 || isOpen(group));
  reconcileAges(all, notes);
  // Where 10, 15, 20… turn out to stand for groups, so do 0, 1 and 5.
  if (hasSingleAges && all.some(({ from, to }) => from === 10 && to === 14)) {
    all.forEach((group, i) => {
      if (group.from < 10) group.to = all[i + 1].from - 1;
    });
  }
  return groups;
}

/** Splits the groups, and leaves out open ones, subtotals and years that have only zeros. */
export function bySingleAge({ cells, values }: CellValues, notes: Set<string>): Counts {
  const groups = groupsOf(cells, notes);
  const years = new Map<number, Entry[]>();
  cells.forEach((cell, i) => {
    const group = groups.get(ageCodeOfCell(cell))!;
    if (!(values[i] >= 0) || group.from > OLDEST || widthOf(group) > WIDEST) return;
    if (!years.has(yearOfCell(cell))) years.set(yearOfCell(cell), []);
    years.get(yearOfCell(cell))!.push({ ...group, value: values[i] });
  });
  const counts: Counts = new Map();
  for (const [year, all] of years) {
    const totals = finest(all).map(({ from, to, value }) => ({ from, to, total: value }));
    if (!totals.some(({ total }) => total > 0)) continue;
    const isGrouped = totals.some((group) => widthOf(group) > 1);
    if (isGrouped) notes.add('Age groups of women were split into single ages.');
    counts.set(
      year,
      isGrouped
        ? splitGroups(totals, true)
        : new Map(totals.map(({ from, total }) => [from, total])),
    );
  }
  return counts;
}
