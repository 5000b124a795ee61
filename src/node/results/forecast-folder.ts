import { constants, existsSync, renameSync, rmSync } from 'node:fs';
import { access, mkdir, mkdtemp, open, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../core/errors.js';

/** How each file of an export begins. Only a file that begins so is ever replaced or removed. */
const OPENINGS = {
  'rates.csv': /^population,year,age,(cohort,)?mean,q025,/,
  'period.csv': /^population,year,measure,mean,q025,/,
  'cohort.csv': /^population,cohort,mean,q025,/,
  'parameters.csv': /^variable,mean,sd,mcse_mean,/,
  'draws.csv': /^\.chain,\.iteration,\.draw,/,
  'report.html': /<meta name="generator" content="lexis-lab">/,
  'run.json': /"program": "lexis-lab"/,
};
const OPENING_BYTES = 256;

/** The name of one of an export's files. */
export type ExportFile = keyof typeof OPENINGS;

const EXPORT_FILES = Object.keys(OPENINGS) as ExportFile[];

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

/** Throws unless files can be made in `folder`, or it can be made. It changes nothing. */
export async function requireWritable(folder: string): Promise<void> {
  let existing = resolve(folder);
  while (!existsSync(existing) && dirname(existing) !== existing) existing = dirname(existing);
  if (!(await stat(existing)).isDirectory()) {
    throw new InputError(
      `${existing} is a file, so nothing can be written in it: choose a folder.`,
    );
  }
  await access(existing, constants.W_OK).catch(() => {
    throw new InputError(`${existing} cannot be written: choose a folder that you can write to.`);
  });
}

/** Throws unless an export can go in `folder` with no loss. It changes nothing. */
export async function requireExportFolder(folder: string): Promise<void> {
  if (!folder) throw new InputError('The folder for the results has no name: give one.');
  await requireWritable(folder);
  for (const name of EXPORT_FILES) {
    if (!existsSync(join(folder, name)) || (await isOurs(folder, name))) continue;
    throw new InputError(
      `${join(folder, name)} was not written by a forecast, and would be lost: move it, or choose another folder.`,
    );
  }
}

/**
 * Replaces an earlier export with these files. They are written aside first, and then moved in
 * together, so a failure or an interrupt leaves the earlier export whole.
 */
export async function replaceExport(
  folder: string,
  files: ReadonlyMap<ExportFile, string | Iterable<string>>,
  signal?: AbortSignal,
): Promise<void> {
  await requireExportFolder(folder);
  await mkdir(folder, { recursive: true });
  const aside = await mkdtemp(join(folder, '.lexis-lab-'));
  try {
    for (const [name, content] of files) await writeFile(join(aside, name), content, { signal });
    // Synchronous, so that no signal handler runs between the first change and the last.
    for (const name of EXPORT_FILES) {
      if (files.has(name)) renameSync(join(aside, name), join(folder, name));
      else rmSync(join(folder, name), { force: true });
    }
  } finally {
    await rm(aside, { recursive: true, force: true });
  }
}
