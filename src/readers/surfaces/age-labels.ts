// Age labels that mean something else when they are seen together.
import type { AgeGroup } from '../../demography/split-ages.js';
import { OPEN } from '../labels/ages.js';

export const isOpen = ({ from, to }: AgeGroup): boolean => (from === 0 && to > 9) || to === OPEN;
export const widthOf = ({ from, to }: AgeGroup): number => to - from + 1;

/** 15, 20, 25… or 17.5, 22.5, 27.5… stand for five-year groups. */
function widenSpacedAges(closed: AgeGroup[]): boolean {
  const main = closed.filter(({ from }) => from >= 10);
  const offset = main[0]?.from % 5;
  const isSpaced = main.every(
    ({ from, to }, i) => from === to && (i === 0 || from - main[i - 1].from === 5),
  );
  if (main.length < 4 || !isSpaced || (offset !== 0 && offset !== 2)) return false;
  for (const group of main)
    Object.assign(group, { from: group.from - offset, to: group.from - offset + 4 });
  return true;
}

/** In 15–20, 20–25… each group stops short of its second number. */
function separateTouchingGroups(closed: AgeGroup[]): void {
  const groups = closed.filter((group) => widthOf(group) > 1 && widthOf(group) < 12);
  const starts = new Set(groups.map(({ from }) => from));
  const touching = groups.filter(({ to }) => starts.has(to));
  if (touching.length >= 2 && touching.length >= groups.length / 2)
    for (const group of groups) group.to--;
}

/** A lone age at either end of a run of groups is an open group, in whatever words it says so. */
function openLoneAges(closed: AgeGroup[]): AgeGroup[] {
  const groups = closed.filter((group) => widthOf(group) > 1 && widthOf(group) < 12);
  const lone = closed.filter((group) => widthOf(group) === 1);
  if (groups.length < 4 || lone.length > 2) return closed;
  const [first, last] = [groups[0].from, groups.at(-1)!.to];
  for (const age of lone) {
    if (lone.some((other) => other !== age && Math.abs(other.from - age.from) < 5)) continue;
    if (age.from === first || age.from === first - 1)
      Object.assign(age, { from: 0, to: first - 1 });
    else if (age.from === last || age.from === last + 1)
      Object.assign(age, { from: last + 1, to: OPEN });
  }
  return closed.filter((group) => !isOpen(group));
}

/** "Over 50" after 49, or "-15" before 15, begins where the other ages end. */
function alignOpenGroups(groups: readonly AgeGroup[], closed: readonly AgeGroup[]): void {
  const narrow = closed.filter((group) => widthOf(group) < 12);
  const first = narrow.reduce((least, { from }) => Math.min(least, from), Infinity);
  const last = narrow.reduce((most, { to }) => Math.max(most, to), -Infinity);
  const [upper, lower] = [
    groups.filter(({ to }) => to === OPEN),
    groups.filter((group) => isOpen(group) && group.to < OPEN),
  ];
  if (upper.length === 1 && Math.abs(upper[0].from - last - 1) === 1) upper[0].from = last + 1;
  if (lower.length === 1 && Math.abs(lower[0].to - first + 1) === 1) lower[0].to = first - 1;
}

/** Corrects a series' age groups, in place, in the light of one another. */
export function reconcileAges(groups: readonly AgeGroup[], notes: Set<string>): void {
  const closed = groups.filter((group) => !isOpen(group)).sort((a, b) => a.from - b.from);
  if (widenSpacedAges(closed)) notes.add('Ages five years apart were read as five-year groups.');
  else separateTouchingGroups(closed);
  alignOpenGroups(groups, openLoneAges(closed));
}
