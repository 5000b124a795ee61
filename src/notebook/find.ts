import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { InputError, nearest } from '../core/errors.js';

const EXTENSION = '.ipynb';
const NOTEBOOKS = 'notebooks';

/** A notebook's file, and its name in a book, such as `solutions/lesson-1`. */
export interface NotebookFile {
  path: string;
  name: string;
}

/** Whether `path` is `folder` or lies within it. */
function isWithin(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** By name, with the notebooks in subfolders last. */
export function inReadingOrder(a: NotebookFile, b: NotebookFile): number {
  const depth = ({ name }: NotebookFile): number => name.split('/').length;
  return depth(a) - depth(b) || a.name.localeCompare(b.name, 'en', { numeric: true });
}

/** The notebooks in a folder and its subfolders. */
export function notebooksIn(folder: string, prefix = ''): NotebookFile[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return notebooksIn(path, `${prefix}${entry.name}/`);
      return path.endsWith(EXTENSION) ? [{ path, name: prefix + basename(path, EXTENSION) }] : [];
    })
    .sort(inReadingOrder);
}

/** The folder of notebooks that commands use by default. */
function workspaceNotebooks(): string | undefined {
  if (existsSync(NOTEBOOKS)) return NOTEBOOKS;
  return basename(process.cwd()) === NOTEBOOKS ? '.' : undefined;
}

function named(argument: string, known: readonly NotebookFile[]): NotebookFile[] {
  if (!existsSync(argument)) {
    const matches = known.filter(({ name }) => name.startsWith(basename(argument, EXTENSION)));
    if (matches.length > 0 && argument === basename(argument)) return matches;
    const names = known.map(({ name }) => name);
    const near = nearest(basename(argument, EXTENSION), names);
    const fix = near.length > 0 ? `did you mean ${near.join(', ')}?` : 'give an .ipynb file.';
    throw new InputError(`There is no notebook ${argument}: ${fix}`);
  }
  const files = statSync(argument).isDirectory()
    ? notebooksIn(argument)
    : [{ path: argument, name: basename(argument, EXTENSION) }];
  if (files.length === 0)
    throw new InputError(`${argument} has no notebooks: give an .ipynb file.`);
  return files.map(
    (file) => known.find(({ path }) => resolve(path) === resolve(file.path)) ?? file,
  );
}

/**
 * The notebooks that a command's arguments mean: files, folders, or the beginnings of names in the
 * workspace. No arguments mean the whole workspace. What an earlier run wrote to `out` is left out.
 */
export function findNotebooks(args: readonly string[], out: string): NotebookFile[] {
  const folder = workspaceNotebooks();
  if (args.length === 0 && !folder) {
    throw new InputError(
      'There is no notebooks folder here: name a notebook, or make a workspace with "lexis-lab init DIR".',
    );
  }
  const known = folder ? notebooksIn(folder) : [];
  const found = (args.length > 0 ? args : [folder!]).flatMap((argument) => {
    const files = named(argument, known).filter(({ path }) => !isWithin(path, out));
    if (files.length > 0) return files;
    throw new InputError(
      `${argument} is inside ${out}, which is written to: choose another --out.`,
    );
  });
  const byName = new Map<string, NotebookFile>();
  for (const file of found) {
    const other = byName.get(file.name) ?? file;
    if (resolve(other.path) !== resolve(file.path)) {
      throw new InputError(`${other.path} and ${file.path} would be one page: rename one of them.`);
    }
    byName.set(file.name, other);
  }
  return [...byName.values()];
}
