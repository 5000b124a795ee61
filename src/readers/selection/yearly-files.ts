// Offices often publish one file a year. Such files are read as one.
import type { Dataset } from '../tables/dataset.js';
import { yearOfCell } from '../tables/slice.js';

/** A file's path with its years blanked, as far as they are in its own name or are its folder. */
function patternOf({ input: { folder, name } }: Dataset): string {
  return `${folder.replace(/(?<![^/\\])\d{4}$/, '#')}/${name.replace(/(?:18|19|20)\d\d/g, '#')}`;
}

/** Files that share a year are releases of one table, and not parts of it. */
function shareNoYear(datasets: readonly Dataset[]): boolean {
  const years = datasets.flatMap(({ slices }) => [
    ...new Set(slices.flatMap(({ cells }) => [...new Set(cells.map(yearOfCell))])),
  ]);
  return new Set(years).size === years.length;
}

function joined(parts: readonly Dataset[]): Dataset {
  const [first, last] = [parts[0].input, parts.at(-1)!.input];
  const summaries: Dataset['summaries'] = new Map();
  for (const [population, slices] of parts.flatMap((part) => [...part.summaries])) {
    summaries.set(population, [...(summaries.get(population) ?? []), ...slices]);
  }
  return {
    ...parts[0],
    input: {
      ...first,
      name: first.name === last.name ? first.name : `${first.name} to ${last.name}`,
    },
    stem: first.name.replace(/[-_ .]?(?:18|19|20)\d\d/g, '').replace(/^[-_ ]+/, ''),
    digest: parts.map(({ digest }) => digest).join(' + '),
    simulated: parts.some(({ simulated }) => simulated),
    hasUnread: parts.some(({ hasUnread }) => hasUnread),
    slices: parts.flatMap(({ slices }) => slices),
    summaries,
    orderColumns: parts.flatMap(({ orderColumns = [] }) => orderColumns),
    notes: new Set([
      `${parts.length} files for different years were read as one.`,
      ...parts.flatMap(({ notes }) => [...notes]),
    ]),
    account: parts.flatMap(({ account }) => account),
  };
}

/** Joins the files whose paths differ only in a year, and which hold different years. */
export function joinYearlyFiles(datasets: readonly Dataset[]): Dataset[] {
  const groups = new Map<string, Dataset[]>();
  for (const dataset of datasets) {
    const pattern = patternOf(dataset);
    groups.set(pattern, [...(groups.get(pattern) ?? []), dataset]);
  }
  return [...groups.values()].flatMap((group) =>
    group.length > 1 && shareNoYear(group) ? joined(group) : group,
  );
}
