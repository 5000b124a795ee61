// The one writer of sets of files: forecasts, back-tests, downloads, the book and workspaces.
import { copyFileSync, linkSync, lstatSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError, messageOf } from '../core/errors.js';
import { writeFailure } from './files.js';

/** What one file is to hold. A long text can come in pieces, so that it is never whole in memory. */
export type Content = string | Uint8Array | Iterable<string>;

/** Options of {@link writeFiles}. */
export interface WriteOptions {
  /** Files of the earlier set that go, unless the new set has them too. */
  remove?: Iterable<string>;
  /** Stops the writing, up to the moment when the first file is put in place. */
  signal?: AbortSignal;
}

/** One file to put in place or to remove. Its other two paths are in the hidden folder. */
interface Change {
  path: string;
  fresh?: string;
  /** Where the earlier file is kept, if there was one. */
  backup?: string;
}

/** Windows gives these for a file that another program holds open. */
const IN_USE = ['EBUSY', 'EPERM', 'EACCES'];

/** Keeps a second name for the file at `path`, which stays where it is. False if there is none. */
function backUp(path: string, backup: string): boolean {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (stats?.isDirectory()) {
    throw new InputError(
      `${path} is a folder, where a file should go: move it, or choose another place.`,
    );
  }
  if (!stats) return false;
  try {
    // On Windows a link to a file that is held open could not be deleted afterwards.
    (process.platform === 'win32' ? copyFileSync : linkSync)(path, backup);
  } catch {
    copyFileSync(path, backup);
  }
  return true;
}

/** Undoes some changes, and returns those that it could not undo. */
function undo(changes: readonly Change[]): Change[] {
  return changes.filter(({ path, backup }) => {
    try {
      if (backup) renameSync(backup, path);
      else rmSync(path, { force: true });
      return false;
    } catch {
      return true;
    }
  });
}

/** A change failed, and so did undoing another. The hidden folder must stay, with its backups. */
class NotRestoredError extends Error {}

function failureOf(path: string, error: unknown, stuck: readonly Change[]): Error {
  if (error instanceof InputError && stuck.length === 0) return error;
  const { code = messageOf(error) } = error as NodeJS.ErrnoException;
  const cause = `${path} cannot be replaced (${code})`;
  if (stuck.length > 0) {
    const fixes = stuck.map(({ path, backup }) =>
      backup ? `move ${backup} to ${path}` : `delete ${path}`,
    );
    return new NotRestoredError(
      `${cause}, and the earlier files could not all be put back: ${fixes.join('; ')}.`,
    );
  }
  const kept = 'The earlier files are as they were.';
  if (!IN_USE.includes(code)) return new Error(`${cause}: check the disk, and run again. ${kept}`);
  return new InputError(
    `${cause}: close it in any program that has it open, such as Excel, or check its permissions, and run again. ${kept}`,
  );
}

/** Makes all the changes or none. It is synchronous, so no signal handler runs in between. */
function putInPlace(changes: readonly Change[], hidden: string): void {
  let current = changes[0];
  let made = 0;
  try {
    for (const [index, change] of changes.entries()) {
      current = change;
      const backup = join(hidden, `earlier-${index}`);
      if (backUp(change.path, backup)) change.backup = backup;
      else if (change.fresh) mkdirSync(dirname(change.path), { recursive: true });
    }
    for (current of changes) {
      if (current.fresh) renameSync(current.fresh, current.path);
      else rmSync(current.path, { force: true });
      made++;
    }
  } catch (error) {
    throw failureOf(current.path, error, undo(changes.slice(0, made)));
  }
}

/**
 * Puts files that belong together in `folder`, by their paths inside it. All are written in a hidden
 * folder first. If any of them cannot then be put in place, the earlier set stays whole.
 */
export async function writeFiles(
  folder: string,
  files: ReadonlyMap<string, Content>,
  { remove = [], signal }: WriteOptions = {},
): Promise<void> {
  let hidden: string | undefined;
  try {
    await mkdir(folder, { recursive: true });
    hidden = await mkdtemp(join(folder, '.lexis-lab-'));
    const changes: Change[] = [];
    for (const [name, content] of files) {
      const fresh = join(hidden, `new-${changes.length}`);
      await writeFile(fresh, content, { signal, flush: true });
      changes.push({ path: join(folder, name), fresh });
    }
    for (const name of remove) if (!files.has(name)) changes.push({ path: join(folder, name) });
    signal?.throwIfAborted();
    putInPlace(changes, hidden);
  } catch (error) {
    if (error instanceof NotRestoredError) hidden = undefined;
    throw writeFailure(folder, error);
  } finally {
    if (hidden) await rm(hidden, { recursive: true, force: true });
  }
}
