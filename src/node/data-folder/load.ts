import { fileURLToPath } from 'node:url';
import { InputError } from '../../core/errors.js';
import { quoted } from '../../core/text.js';
import type { Surface } from '../../demography/surface.js';
import { NoSeriesError } from '../../readers/messages.js';
import { checkLoadOptions, type LoadOptions } from '../../readers/options.js';
import type { FileSet } from '../../readers/selection/file-set.js';
import {
  bestOfEach,
  requireNoFaults,
  warnOf,
  type Findings,
} from '../../readers/selection/findings.js';
import { search } from '../../readers/selection/search.js';
import { dataFiles } from './data-files.js';
import { filesAt } from './file-set.js';
import { isOutputFolder, statOf } from './inputs.js';
import { papersAmong } from './papers.js';
import { shortlist } from './shortlist.js';
import { searchStandIns } from './stand-ins.js';

/** Whether a source is a path, and not a population's code or name. */
export function isPath(source: string): boolean {
  const isBareWord = !/[/\\]|\.\w{1,5}$/.test(source);
  // `forecast ITA --out ITA` leaves a folder with the population's name.
  return !isBareWord || (statOf(source) !== undefined && !isOutputFolder(source));
}

/** Looks for a population in the few files that may have it, and in all if anything is amiss. */
async function searchStore(files: FileSet, options: LoadOptions): Promise<Findings> {
  const { population, explain, exposure, where, columns } = options;
  if (population !== undefined && !(explain ?? exposure ?? where ?? columns)) {
    try {
      const inputs = await shortlist(files.inputs, population, options);
      const findings = await search({ ...files, inputs }, options);
      const citesLines = findings.faults.some(({ message }) => /\blines? \d/.test(message));
      if (!citesLines && !findings.surfaces[0].source.tfrOnly) return findings;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return search(files, options);
}

/**
 * Whether the papers' files come first: for a file's name that they have, and for the counts that the
 * stand-ins imitate.
 */
function prefersPapers({ file, needs, standIn }: LoadOptions): boolean {
  return file === undefined ? !!standIn && needs === 'counts' : !/[/\\]/.test(file);
}

/** Searches the data folder, and the stand-ins after it if they are allowed. */
async function searchDataFolder(given: LoadOptions, papersFirst: boolean): Promise<Findings> {
  const options = { ...given, needs: given.needs ?? (given.file ? undefined : 'rates') };
  try {
    const files = await dataFiles(options);
    const papers = papersFirst ? await papersAmong(files.inputs) : [];
    if (papers.length > 0) {
      try {
        return await searchStore({ ...files, inputs: papers }, options);
      } catch (error) {
        if (!(error instanceof NoSeriesError)) throw error;
      }
    }
    return await searchStore(files, options);
  } catch (error) {
    if (!(error instanceof NoSeriesError) || !options.standIn) throw error;
    return searchStandIns(options).catch((second) => {
      throw second instanceof NoSeriesError ? error : second;
    });
  }
}

/** How a source is searched. */
interface Manner {
  /** Refuses a choice of populations. */
  onlyOne?: boolean;
  /** Refuses a path of which any part is faulty. */
  whole?: boolean;
  /** The data folder's other files count only if the papers' have nothing that fits. */
  papersFirst?: boolean;
}

/** Every series that a source has, and the faults of those that were left out. It warns of nothing. */
export async function searchSource(
  source: string | URL | undefined,
  options: LoadOptions,
  { onlyOne = false, whole = false, papersFirst = prefersPapers(options) }: Manner = {},
): Promise<Findings> {
  checkLoadOptions(options);
  const text = source instanceof URL ? fileURLToPath(source) : source;
  if (text !== undefined && (typeof text !== 'string' || text.trim() === '')) {
    throw new InputError(
      "The source is empty or not text: give a file's path or a population's code.",
    );
  }
  if (/^https?:\/\//.test(text ?? ''))
    throw new InputError(
      `${quoted(text!)} is a web address: download the file, and give its path.`,
    );
  const isOwn = text !== undefined && isPath(text);
  const findings = isOwn
    ? await search(await filesAt(text, options), options, { onlyOne })
    : await searchDataFolder({ ...options, population: text ?? options.population }, papersFirst);
  if (whole && isOwn && options.population === undefined) requireNoFaults(findings);
  return findings;
}

/** Every series that a source has, with a warning for those that are faulty. */
export async function findSeries(
  source: string | URL | undefined,
  options: LoadOptions,
  manner?: Manner,
): Promise<Surface[]> {
  const findings = await searchSource(source, options, manner);
  warnOf(findings);
  return findings.surfaces;
}

/**
 * Loads every population of a file, zip or folder; by default, of the data folder. Where several
 * files have a population, its newest national series is taken, or else the UN's estimates. A faulty
 * one is left out, with a warning.
 */
export async function loadAll(
  source?: string | URL,
  options: LoadOptions = {},
): Promise<Surface[]> {
  return bestOfEach(await findSeries(source, options));
}

/**
 * Loads one population's fertility. `source` is the path of a file, zip or folder, or the code or
 * name of a population, which picks the data folder's newest national series that has what is
 * needed, or else the UN's estimates.
 *
 * @example
 * ```ts
 * const italy = await load('ITA');
 * const brazil = await load('Brazil');
 * const sweden = await load('Sweden', { needs: 'counts', shape: 'VV' });
 * const mine = await load('births.xlsx', { exposure: 'women.csv' });
 * ```
 */
export async function load(source: string | URL, options: LoadOptions = {}): Promise<Surface> {
  return bestOfEach(await findSeries(source ?? '', options, { onlyOne: true }))[0];
}
