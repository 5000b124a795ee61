import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { seal, unseal } from '../../core/digest.js';
import { InputError } from '../../core/errors.js';
import type { Store } from '../../core/store.js';
import { writeAtomically } from '../files.js';

/** A cache in a folder, with one file an entry. Deleting any of it loses only time. */
export function folderStore(folder: string): Store {
  const pathOf = (key: string): string => {
    if (/^[0-9a-f]+$/.test(key)) return join(folder, key);
    throw new InputError(`"${key}" is not a cache key: give a digest in hexadecimal.`);
  };
  return {
    get: async (key) => readFile(pathOf(key)).then(unseal, () => undefined),
    set: async (key, bytes) => writeAtomically(pathOf(key), await seal(bytes), { fsync: false }),
  };
}
