import { constants, existsSync } from 'node:fs';
import { access, mkdir, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { InputError } from '../core/errors.js';

const BAD_PLACE = ['EACCES', 'EEXIST', 'EISDIR', 'ENOTDIR', 'EPERM', 'EROFS', 'ENAMETOOLONG'];

/** The error to throw for a failure to write at `path`. */
export function writeFailure(path: string, error: unknown): unknown {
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

/** Throws unless files can be made in `folder`, or it can be made. It changes nothing. */
export async function requireWritable(folder: string): Promise<void> {
  let existing = resolve(folder);
  while (!existsSync(existing) && dirname(existing) !== existing) existing = dirname(existing);
  if (!(await stat(existing)).isDirectory()) {
    throw new InputError(
      `${existing} is a file, so it cannot be written to as a folder: choose a folder.`,
    );
  }
  await access(existing, constants.W_OK).catch(() => {
    throw new InputError(`${existing} cannot be written: choose a folder that you can write to.`);
  });
}
