import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { InputError } from '../core/errors.js';

const BAD_PLACE = ['EACCES', 'EEXIST', 'EISDIR', 'ENOTDIR', 'EPERM', 'EROFS', 'ENAMETOOLONG'];

/** Writes a file whole or not at all, and makes its folder first. */
export async function writeAtomically(path: string, content: string | Uint8Array): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFileAtomic(path, typeof content === 'string' ? content : Buffer.from(content));
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    if (!BAD_PLACE.includes(code)) throw error;
    throw new InputError(`${path} cannot be written (${code}): choose a folder that you can write to.`);
  }
}
