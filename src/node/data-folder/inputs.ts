import { createHash } from 'node:crypto';
import { createReadStream, readdirSync, statSync, type Stats } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, dirname, join, posix } from 'node:path';
import { InputError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import {
  gunzip,
  isGzip,
  isWorkbook,
  isZip,
  zipContents,
  zipMember,
} from '../../readers/files/archive.js';
import { TABLE_LIMITS, tooLarge } from '../../readers/limits.js';
import { oneLine } from '../../readers/messages.js';
import { wppEstimates } from './wpp-stream.js';

/** One file that may hold a table, on disk or in a zip. Nothing is read until it is needed. */
export interface Input {
  /** Without folders. */
  name: string;
  /** The folder or zip that it is in. */
  folder: string;
  zipped: boolean;
  /** Changes when the file does. */
  version: string;
  /** The bytes, gunzipped if need be, and the digest of the file as it is stored. */
  read(): Promise<{ bytes: Buffer; digest: string }>;
}

const TABLE_FILE = /\.(?:txt|csv|tsv|tab|dat|json|xlsx|gz)$/i;
const NOT_DATA = /^(?:[.~]|__MACOSX$|node_modules$|readme|licen[cs]e)/i;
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

function unpacked(name: string, stored: Buffer): { bytes: Buffer; digest: string } {
  const digest = createHash('sha256').update(stored).digest('hex');
  return { bytes: isGzip(stored) ? gunzip(name, stored) : stored, digest };
}

/** Bytes that are already in memory, as an input. */
export function bytesInput(name: string, stored: Buffer): Input {
  return { name, folder: '', zipped: false, version: '', read: async () => unpacked(name, stored) };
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

function zipInputs(path: string, stats: Stats, zip: Buffer): Input[] {
  const outer = fileInput(path, stats, zip);
  const contents = zipContents(outer.name, zip);
  if (isWorkbook(contents)) return [outer];
  return [...contents]
    .filter(
      ([member]) =>
        TABLE_FILE.test(member) &&
        !member.split('/').some((part) => part !== '.' && NOT_DATA.test(part)),
    )
    .map(([member, size]) => {
      const name = oneLine(posix.basename(member));
      const read: Input['read'] = async () => {
        if (size > LIMITS.fileBytes) throw tooLarge(`${name} in ${outer.name}`, LIMITS.fileBytes);
        return unpacked(name, zipMember(outer.name, zip, member));
      };
      return {
        name,
        folder: `${path}/${posix.dirname(member)}`,
        zipped: true,
        version: outer.version,
        read,
      };
    });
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
      inputs.push(...zipInputs(path, stats, await fileBytes(path, stats)));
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
  return isZip(stored) ? zipInputs(path, stats, stored) : [fileInput(path, stats, stored)];
}
