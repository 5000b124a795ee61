/**
 * Lets a cell in any folder import lexis-lab and its dependencies, with their types. The compiler
 * is shown a `node_modules` beside the notebook that holds them, though none is on disk.
 */
import { existsSync, readFileSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../node/package-root.js';
import { requireFromTslab, ts } from './tslab.js';

const PACKAGE = 'lexis-lab';
const ourManifest = join(PACKAGE_ROOT, 'package.json');

/** TypeScript writes every path with forward slashes. */
const slashed = (path: string): string => path.replaceAll('\\', '/');

function folderOf(name: string, seenFrom: NodeJS.Require): string | undefined {
  return seenFrom.resolve
    .paths(name)
    ?.map((modules) => join(modules, name))
    .find((folder) => existsSync(folder));
}

/**
 * The packages that the kernel lends, by name. A notebook's own copy of a dependency comes first,
 * but lexis-lab is always the kernel's, since progress and interrupts go through that copy.
 */
function lentPackages(notebookFolder: string): Map<string, string> {
  const ours = createRequire(ourManifest);
  const theirs = createRequire(join(notebookFolder, 'cell.js'));
  const lent = new Map([[PACKAGE, PACKAGE_ROOT]]);
  for (const name of Object.keys(JSON.parse(readFileSync(ourManifest, 'utf8')).dependencies)) {
    const folder = folderOf(name, ours);
    if (folder && !folderOf(name, theirs)) lent.set(name, folder);
  }
  return lent;
}

const isInside = (path: string, folder: string): boolean =>
  path === folder || path.startsWith(`${folder}/`);

function lendToNode(isLent: (request: string) => boolean): void {
  type Resolve = (request: string, parent: Module | undefined, ...rest: unknown[]) => string;
  const loader = Module as unknown as { _resolveFilename: Resolve };
  const resolve = loader._resolveFilename.bind(loader);
  const ours = Object.assign(new Module(ourManifest), {
    filename: ourManifest,
    paths: createRequire(ourManifest).resolve.paths(PACKAGE),
  });
  loader._resolveFilename = (request, parent, ...rest) => {
    const fromPackage = request !== PACKAGE && parent?.filename?.includes('node_modules');
    return resolve(request, isLent(request) && !fromPackage ? ours : parent, ...rest);
  };
}

function lendToCompiler(lent: Map<string, string>, notebookFolder: string): void {
  const modules = slashed(join(notebookFolder, 'node_modules'));
  // The compiler loads every @types package that it finds, at every cell. It needs only Node's.
  const nodeTypes = folderOf('@types/node', requireFromTslab);
  const links = [...lent, ...(nodeTypes ? [['@types/node', nodeTypes]] : [])].map(
    ([name, folder]) => [`${modules}/${name}`, slashed(folder)],
  );
  const followed = (path: string): string => {
    const link = links.find(([from]) => isInside(path, from));
    return link ? link[1] + path.slice(link[0].length) : path;
  };
  const disk = { ...ts.sys };
  ts.sys.fileExists = (path) => disk.fileExists(followed(path));
  ts.sys.readFile = (path, encoding) => disk.readFile(followed(path), encoding);
  ts.sys.realpath = (path) => disk.realpath?.(followed(path)) ?? path;
  ts.sys.directoryExists = (path) =>
    links.some(([from]) => isInside(from, path)) || disk.directoryExists(followed(path));
  ts.sys.getDirectories = (path) =>
    path.endsWith('/@types') ? ['node'] : disk.getDirectories(path);

  // Watching folders walks the whole of node_modules. Only the user's own modules can change.
  const unwatched = { close: (): void => undefined };
  ts.sys.watchDirectory = () => unwatched;
  ts.sys.watchFile = (path, ...rest) =>
    /(\.d\.ts|\/package\.json)$/.test(path)
      ? unwatched
      : (disk.watchFile?.(path, ...rest) ?? unwatched);
}

/** Shortens the compiler's start, for a run in which nobody will ask for help on a name. */
export function skipDocumentation(): void {
  const { readFile } = ts.sys;
  ts.sys.readFile = (path, encoding) => {
    const text = readFile(path, encoding);
    return path.endsWith('.d.ts') ? text?.replace(/^[ \t]*\/\*\*[^]*?\*\//gm, '') : text;
  };
}

/** Call before the compiler is made. Gives a test of whether an import is of a lent package. */
export function lendPackages(notebookFolder: string): (request: string) => boolean {
  const lent = lentPackages(notebookFolder);
  const isLent = (request: string): boolean =>
    [...lent.keys()].some((name) => isInside(request, name));
  lendToNode(isLent);
  lendToCompiler(lent, notebookFolder);
  return isLent;
}
