import { createReadStream, readdirSync, statSync, type Stats } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { oneLine } from '../../core/text.js';
import { isZip } from '../../readers/files/archive.js';
import {
  NOT_DATA,
  TABLE_FILE,
  unpacked,
  zipInputs,
  type Input,
} from '../../readers/files/inputs.js';
import { TABLE_LIMITS, tooLarge } from '../../readers/limits.js';
import { wppEstimates } from './wpp-stream.js';

const DEEPEST_FOLDER = 4;

/** What is at a path, or undefined if nothing can be found there. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function unreadable(path: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const { code } = error as NodeJS.ErrnoException;
  return new InputError(`${oneLine(path)} cannot be read (${code}): check its permissions.`);
}

async function fileBytes(path: string, stats: Stats): Promise<Buffer> {
  const refusal = tooLarge(oneLine(basename(path)), LIMITS.fileBytes);
  if (stats.size > LIMITS.fileBytes) throw refusal;
  try {
    if (stats.isFile()) return await readFile(path);
    // A pipe has no size to check beforehand.
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of createReadStream(path)) {
      if ((size += chunk.length) > LIMITS.fileBytes) throw refusal;
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    throw unreadable(path, error);
  }
}

function fileInput(path: string, stats: Stats, stored?: Buffer): Input {
  const name = oneLine(basename(path));
  return {
    name,
    folder: dirname(path),
    zipped: false,
    version: `${stats.mtimeMs} ${stats.ctimeMs} ${stats.size}`,
    read: async () =>
      (await wppEstimates(path, name)) ?? unpacked(name, stored ?? (await fileBytes(path, stats))),
  };
}

/** Whether a folder holds what `forecast` wrote, which must not be taken for data. */
export function isOutputFolder(path: string): boolean {
  return statOf(join(path, 'run.json')) !== undefined;
}

async function addFolder(folder: string, depth: number, inputs: Input[]): Promise<void> {
  let names: string[];
  try {
    names = readdirSync(folder).filter((name) => !NOT_DATA.test(name));
  } catch (error) {
    if (depth > 0) return;
    throw unreadable(folder, error);
  }
  for (const name of names.sort()) {
    const path = join(folder, name);
    const stats = statOf(path);
    if (stats?.isDirectory()) {
      if (depth < DEEPEST_FOLDER && !isOutputFolder(path)) await addFolder(path, depth + 1, inputs);
    } else if (stats?.isFile() && /\.zip$/i.test(name)) {
      const zip = await fileBytes(path, stats);
      inputs.push(...zipInputs(fileInput(path, stats, zip), zip));
    } else if (stats?.isFile() && TABLE_FILE.test(name)) inputs.push(fileInput(path, stats));
    if (inputs.length > TABLE_LIMITS.files)
      throw tooLarge(oneLine(folder), TABLE_LIMITS.files, 'files');
  }
}

/** The files that a path stands for: itself, or those in the folder or zip. */
export async function inputsAt(path: string): Promise<Input[]> {
  const stats = statOf(path);
  if (!stats) throw new InputError(`${oneLine(path)} does not exist: check the path.`);
  if (stats.isDirectory()) {
    const inputs: Input[] = [];
    await addFolder(path, 0, inputs);
    return inputs;
  }
  if (stats.isFile() && /\.(?:csv|gz)$/i.test(path) && /^WPP/i.test(basename(path)))
    return [fileInput(path, stats)];
  const stored = await fileBytes(path, stats);
  const input = fileInput(path, stats, stored);
  return isZip(stored) ? zipInputs(input, stored) : [input];
}

/** Those of some files that a folder has. */
export async function inputsBeside(folder: string, names: readonly string[]): Promise<Input[]> {
  const paths = names.map((name) => join(folder, name)).filter((path) => statOf(path)?.isFile());
  return (await Promise.all(paths.map(inputsAt))).flat();
}
