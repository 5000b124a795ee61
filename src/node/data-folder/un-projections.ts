// The UN's own projections of the TFR, for a report to draw beside ours.
import { dirname } from 'node:path';
import { InputError } from '../../core/errors.js';
import { host } from '../../core/host.js';
import type { Surface } from '../../demography/surface.js';
import type { UnProjection } from '../../demography/un-projection.js';
import type { Input } from '../../readers/files/inputs.js';
import { wppRevisionOfFolder } from '../../readers/files/wpp-names.js';
import { identity, identityOfSurface } from '../../readers/populations.js';
import { periodEnds, yearlyValues } from '../../readers/surfaces/periods.js';
import { placeOf } from '../../readers/un/places.js';
import { readUnTable, type UnTable } from '../../readers/un/table.js';
import { dataFolder } from './folders.js';
import { inputsAt, inputsBeside, statOf } from './inputs.js';
import { isPath } from './load.js';

/** The files of one revision: the median, then the bounds in the order of {@link UnProjection}. */
const FILES = ['Med', '80l', '80u', '95l', '95u'].map((part) => `tfrproj${part}.txt`);

interface Revision {
  year: number;
  files: Input[];
}

/** Faulty projections must not stop a forecast. */
function leaveOut(error: unknown): undefined {
  if (!(error instanceof InputError)) throw error;
  host.onWarning(`The UN's projection was left out: ${error.message}`);
  return undefined;
}

/** The newest revision that has all its files. Its year is its folder's, or its first projected one. */
async function newestAmong(inputs: readonly Input[]): Promise<Revision | undefined> {
  const revisions: Revision[] = [];
  for (const median of inputs.filter(({ name }) => name === FILES[0])) {
    const files = FILES.flatMap(
      (file) => inputs.find(({ name, folder }) => name === file && folder === median.folder) ?? [],
    );
    if (files.length < FILES.length) continue;
    const year = wppRevisionOfFolder(median.folder) ?? (await readUnTable(median))?.years[0].year;
    if (year) revisions.push({ year, files });
  }
  return revisions.sort((a, b) => b.year - a.year)[0];
}

async function newestAt(path: string): Promise<Revision | undefined> {
  const stats = statOf(path);
  if (!stats) return undefined;
  const isHolder = stats.isDirectory() || /\.zip$/i.test(path);
  const inside = isHolder ? await newestAmong(await inputsAt(path)) : undefined;
  return inside ?? newestAmong(await inputsBeside(dirname(path), FILES));
}

function projectionIn(
  tables: readonly UnTable[],
  revision: number,
  surface: Surface,
): UnProjection | undefined {
  const wanted = identityOfSurface(surface);
  const code = tables[0].rows.find((row) => identity(placeOf(row).population) === wanted)?.code;
  const series = tables.map(({ rows, years }) =>
    yearlyValues(rows.find((row) => row.code === code)?.values() ?? new Map(), periodEnds(years)),
  );
  const years = [...series[0].keys()].filter((year) => series.every((each) => each.has(year)));
  if (years.length === 0) return undefined;
  const [median, lower80, upper80, lower95, upper95] = series.map((each) =>
    years.map((year) => each.get(year)!),
  );
  return { revision, years, median, lower80, upper80, lower95, upper95 };
}

async function readNewest(
  source?: string,
): Promise<{ year: number; tables: UnTable[] } | undefined> {
  const own = source !== undefined && isPath(source) ? await newestAt(source) : undefined;
  const revision = own ?? (await newestAt(dataFolder()));
  if (!revision) return undefined;
  const tables: UnTable[] = [];
  for (const file of revision.files) {
    const table = await readUnTable(file);
    if (!table) throw new InputError(`${file.name} is not laid out as the UN's is: get it again.`);
    tables.push(table);
  }
  return { year: revision.year, tables };
}

/**
 * Gives a function that finds a population's projection in the UN's newest revision: that in or
 * beside `source` if it is a path that has one, and otherwise that of the data folder.
 */
export async function loadUnProjections(
  source?: string,
): Promise<(surface: Surface) => UnProjection | undefined> {
  const newest = await readNewest(source).catch(leaveOut);
  return (surface) => {
    if (!newest || surface.source.simulated) return undefined;
    try {
      return projectionIn(newest.tables, newest.year, surface);
    } catch (error) {
      return leaveOut(error);
    }
  };
}
