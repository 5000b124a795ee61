import { mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { InputError } from '../core/errors.js';

const BAD_PLACE = ['EACCES', 'EEXIST', 'EISDIR', 'ENOTDIR', 'EPERM', 'EROFS', 'ENAMETOOLONG'];

function writeFailure(path: string, error: unknown): unknown {
  const { code = '' } = error as NodeJS.ErrnoException;
  if (!BAD_PLACE.includes(code)) return error;
  return new InputError(
    `${path} cannot be written (${code}): choose a folder that you can write to.`,
  );
}

/**
 * Writes a file whole or not at all, and makes its folder first. `fsync: false` does not wait for
 * the disk, which suits a file whose damage by a power cut would be noticed and made good.
 */
export async function writeAtomically(
  path: string,
  content: string | Uint8Array,
  { fsync } = { fsync: true },
): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFileAtomic(path, typeof content === 'string' ? content : Buffer.from(content), {
      fsync,
    });
  } catch (error) {
    throw writeFailure(path, error);
  }
}

/**
 * Writes files that belong together, by their paths in `folder`. All are written in a hidden folder
 * before any is moved into place, and nothing waits in between, so Ctrl-C cannot part them.
 */
export function writeTogether(folder: string, files: ReadonlyMap<string, Uint8Array>): void {
  let staging: string | undefined;
  try {
    mkdirSync(folder, { recursive: true });
    const hidden = (staging = mkdtempSync(join(folder, '.download-')));
    [...files.values()].forEach((bytes, i) => writeFileSync(join(hidden, String(i)), bytes));
    const paths = [...files.keys()].map((path) => join(folder, path));
    for (const path of paths) mkdirSync(dirname(path), { recursive: true });
    paths.forEach((path, i) => renameSync(join(hidden, String(i)), path));
  } catch (error) {
    throw writeFailure(folder, error);
  } finally {
    if (staging) rmSync(staging, { recursive: true, force: true });
  }
}
