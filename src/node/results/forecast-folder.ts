import { existsSync } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { host } from '../../core/host.js';
import type { ExportFile, ExportFiles } from '../../reports/forecast/files.js';
import { requireWritable } from '../files.js';
import { writeFiles } from '../write-files.js';

/** How each file of an export begins. Only a file that begins so is ever replaced or removed. */
const OPENINGS: Record<ExportFile, RegExp> = {
  'rates.csv': /^population,year,age,(cohort,)?mean,q025,/,
  'period.csv': /^population,year,measure,mean,q025,/,
  'cohort.csv': /^population,cohort,mean,q025,/,
  'age-groups.csv': /^population,year,first_age,last_age,mean,q025,/,
  'births.csv': /^population,year,mean,q025,/,
  'childless.csv': /^population,cohort,mean,q025,/,
  'parameters.csv': /^variable,mean,sd,mcse_mean,/,
  'draws.csv': /^\.chain,\.iteration,\.draw,/,
  'report.html': /<meta name="generator" content="lexis-lab">/,
  'run.json': /"program": "lexis-lab"/,
};
const OPENING_BYTES = 256;

const EXPORT_FILES = Object.keys(OPENINGS) as ExportFile[];
/** Few runs write these. Someone else's file of such a name stands in the way of those runs alone. */
const OPTIONAL: readonly ExportFile[] = ['age-groups.csv', 'births.csv', 'childless.csv'];

async function isOurs(folder: string, name: ExportFile): Promise<boolean> {
  const path = join(folder, name);
  if (!(await stat(path)).isFile()) return false;
  const file = await open(path);
  try {
    const { buffer } = await file.read({ buffer: Buffer.alloc(OPENING_BYTES) });
    return OPENINGS[name].test(buffer.toString());
  } finally {
    await file.close();
  }
}

/**
 * Throws unless an export that has the files `wanted` can go in `folder` with no loss. It changes
 * nothing, and gives the files of an earlier export.
 */
export async function requireExportFolder(
  folder: string,
  wanted: readonly ExportFile[] = [],
): Promise<ExportFile[]> {
  if (!folder) throw new InputError('The folder for the results has no name: give one.');
  await requireWritable(folder);
  const earlier: ExportFile[] = [];
  for (const name of EXPORT_FILES.filter((each) => existsSync(join(folder, each)))) {
    if (await isOurs(folder, name)) earlier.push(name);
    else if (wanted.includes(name) || !OPTIONAL.includes(name)) {
      throw new InputError(
        `${join(folder, name)} was not written by a forecast, and would be lost: move it, or choose another folder.`,
      );
    }
  }
  return earlier;
}

/** Writes all the files of a run in place of an earlier export, and gives their paths. */
export async function writeExport(files: ExportFiles, folder: string): Promise<string[]> {
  const remove = await requireExportFolder(folder, [...files.keys()]);
  await writeFiles(folder, files, { remove, signal: host.signal?.() });
  return [...files.keys()].map((name) => join(folder, name));
}
