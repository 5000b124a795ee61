import { once } from 'node:events';
import { resolve } from 'node:path';
import { formatCsv } from '../core/csv.js';
import { InputError, requireWhole } from '../core/errors.js';
import { Table } from '../core/table.js';
import type { Surface } from '../demography/surface.js';
import { dataFolder, downloadsFolder } from '../node/data-folder/folders.js';
import { findSeries } from '../node/data-folder/load.js';
import type { DownloadOptions } from '../node/downloads/download.js';
import { NoSeriesError } from '../readers/messages.js';
import { bestOfEach } from '../readers/selection/findings.js';
import { contentsOf, describeSurface } from '../reports/describe-surface.js';
import { longCsv } from '../reports/surfaces-csv.js';
import { loadOptions, type SourceFlags } from './source.js';

/** `data list`: one row for each series, so a population may have several. */
export async function list(source: string | undefined, flags: SourceFlags): Promise<void> {
  const surfaces = await findSeries(source, loadOptions(flags)).catch((error) => {
    const isEmptyFolder =
      error instanceof NoSeriesError &&
      source === undefined &&
      !flags.population &&
      !flags.file &&
      !flags.shape;
    if (!isEmptyFolder) throw error;
    console.error(`${error.message} These stand-ins are used only with --simulated.`);
    return findSeries(undefined, { standIn: true });
  });
  const rows = surfaces
    .toSorted((a, b) => a.population.localeCompare(b.population, 'en'))
    .map((surface) => ({
      population: surface.population,
      name: surface.label,
      years: `${surface.firstYear}–${surface.lastYear}`,
      ages: surface.source.tfrOnly ? '' : `${surface.firstAge}–${surface.lastAge}`,
      shape: surface.source.tfrOnly ? '' : surface.shape,
      holds: contentsOf(surface),
      release: surface.source.release ?? '',
      source: surface.source.name,
    }));
  console.log(new Table(rows, { maxRows: Infinity }).toText());
}

/** Series that have only TFRs, as long CSV. */
function tfrCsv(surfaces: readonly Surface[]): string {
  const isMarked = surfaces.some(({ source }) => source.interpolated);
  const rows = surfaces.flatMap(({ population, years, rates, source }) =>
    years.map((year, i) => [
      population,
      year,
      rates[i],
      ...(isMarked ? [!!source.interpolated] : []),
    ]),
  );
  return formatCsv(['population', 'year', 'tfr', ...(isMarked ? ['interpolated'] : [])], rows);
}

/** `data show`. With `--explain` it prints how the data were read, in place of the data. */
export async function show(
  source: string,
  flags: SourceFlags & { explain?: boolean },
): Promise<void> {
  const options = { ...loadOptions(flags), explain: flags.explain ? console.log : undefined };
  const surfaces = bestOfEach(await findSeries(source, options, { whole: true }));
  console.error(surfaces.map(describeSurface).join('\n'));
  if (flags.explain) return;
  for (const piece of surfaces[0].source.tfrOnly ? [tfrCsv(surfaces)] : longCsv(surfaces)) {
    if (!process.stdout.write(piece)) await once(process.stdout, 'drain');
  }
}

async function fetchFrom(
  service: string,
  populations: string[],
  options: DownloadOptions,
): Promise<string[]> {
  if (service === 'hfd') {
    const { fetchHfd, hfdCodes } = await import('../node/downloads/hfd.js');
    const { hfdLogin } = await import('./login.js');
    return fetchHfd(hfdCodes(populations), await hfdLogin(), options);
  }
  if (populations.length > 0)
    throw new InputError(
      `"data fetch ${service}" gets all populations at once: leave out ${populations.join(' ')}.`,
    );
  if (service === 'eurostat')
    return (await import('../node/downloads/eurostat.js')).fetchEurostat(options);
  return (await import('../node/downloads/pinned.js')).fetchPinned(options);
}

/** `data fetch`. */
export async function fetchData(
  service: string,
  populations: string[],
  flags: { data?: string; timeout?: number; retries?: number },
): Promise<void> {
  const folder = resolve(flags.data ?? downloadsFolder());
  const patience = {
    ...(flags.timeout !== undefined && {
      timeoutSeconds: requireWhole('--timeout', flags.timeout, 1, 3600),
    }),
    ...(flags.retries !== undefined && {
      retries: requireWhole('--retries', flags.retries, 0, 20),
    }),
  };
  const { length } = await fetchFrom(service, populations, { folder, patience });
  console.log(
    length > 0
      ? `Fetched ${length} ${length === 1 ? 'file' : 'files'} into ${folder}`
      : `${folder} has the pinned files already.`,
  );
  if (folder !== dataFolder())
    console.error(`The data folder is ${dataFolder()}: to use these files, give --data ${folder}`);
}
