import { fileURLToPath } from 'node:url';
import { InputError } from '../../core/errors.js';
import { inTermsOf } from '../../core/option-names.js';
import { oneLine, quoted } from '../../core/text.js';
import type { Surface } from '../../demography/surface.js';
import { NoSeriesError } from '../../readers/messages.js';
import { checkLoadOptions, type LoadOptions } from '../../readers/options.js';
import {
  bestOfEach,
  requireNoFaults,
  warnOf,
  type Findings,
} from '../../readers/selection/findings.js';
import { search } from '../../readers/selection/search.js';
import { filesAt } from './file-set.js';
import { dataFolder } from './folders.js';
import { isOutputFolder, statOf } from './inputs.js';
import { searchStandIns } from './stand-ins.js';

/** Whether a source is a path, and not a population's code or name. */
export function isPath(source: string): boolean {
  const isBareWord = !/[/\\]|\.\w{1,5}$/.test(source);
  // `forecast ITA --out ITA` leaves a folder with the population's name.
  return !isBareWord || (statOf(source) !== undefined && !isOutputFolder(source));
}

/** Searches the data folder, and the stand-ins after it if they are allowed. */
export async function searchDataFolder(options: LoadOptions): Promise<Findings> {
  const folder = dataFolder();
  const place = `The data folder ${oneLine(folder)}`;
  try {
    if (statOf(folder)) {
      const needs = options.needs ?? (options.file ? undefined : 'rates');
      return await search(await filesAt(folder, options, place), { ...options, needs });
    }
    if (process.env.LEXIS_LAB_DATA)
      throw new InputError(
        `${place} does not exist: check ${inTermsOf({ library: 'LEXIS_LAB_DATA', command: '--data and LEXIS_LAB_DATA' })}.`,
      );
    const sought =
      options.population === undefined
        ? 'There are no data yet'
        : `${quoted(options.population)} is not a file, and there are no data to look it up in`;
    throw new NoSeriesError(
      `${sought}: run "lexis-lab data fetch", or give a data folder with ${inTermsOf({ library: 'LEXIS_LAB_DATA', command: '--data' })}.`,
    );
  } catch (error) {
    if (!(error instanceof NoSeriesError) || !options.standIn) throw error;
    return searchStandIns(options).catch((second) => {
      throw second instanceof NoSeriesError ? error : second;
    });
  }
}

/**
 * Every series that a source has, with a warning for those that are faulty. `onlyOne` refuses a
 * choice of populations, and `whole` refuses a path of which any part is faulty.
 */
export async function findSeries(
  source: string | URL | undefined,
  options: LoadOptions,
  { onlyOne = false, whole = false } = {},
): Promise<Surface[]> {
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
    : await searchDataFolder({ ...options, population: text ?? options.population });
  if (whole && isOwn && options.population === undefined) requireNoFaults(findings);
  warnOf(findings);
  return findings.surfaces;
}

/**
 * Loads every population of a file, zip or folder; by default, of the data folder. Where several
 * files have a population, its longest series is taken. A faulty one is left out, with a warning.
 */
export async function loadAll(
  source?: string | URL,
  options: LoadOptions = {},
): Promise<Surface[]> {
  return bestOfEach(await findSeries(source, options));
}

/**
 * Loads one population's fertility. `source` is the path of a file, zip or folder, or the code or
 * name of a population, which picks the data folder's longest series that has what is needed.
 *
 * @example
 * ```ts
 * const italy = await load('ITA');
 * const sweden = await load('Sweden', { needs: 'counts', shape: 'VV' });
 * const mine = await load('births.xlsx', { exposure: 'women.csv' });
 * ```
 */
export async function load(source: string | URL, options: LoadOptions = {}): Promise<Surface> {
  return bestOfEach(await findSeries(source ?? '', options, { onlyOne: true }))[0];
}
