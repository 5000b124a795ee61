import { existsSync, lstatSync, readdirSync, statSync } from 'node:fs';
import { mkdir, readFile, rm, symlink } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { InputError } from '../core/errors.js';
import { PACKAGE_ROOT } from '../node/package-root.js';
import { writeFiles } from '../node/write-files.js';
import { findProgram } from './programs.js';

/** The notebooks, and what they read or link to. */
const COPIED = ['notebooks', 'data/papers', 'docs', 'environment.md'];
/** Where a notebook writes its own results. */
const EXPORTS = 'out';

/** What {@link makeWorkspace} did. */
export interface Workspace {
  written: number;
  /** Files that were there already, and were left as they were. */
  kept: number;
  /** How to call the command line from inside the workspace. */
  command: string;
}

function filesOf(path: string): string[] {
  const stats = statSync(join(PACKAGE_ROOT, path), { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [path] : [];
  return readdirSync(join(PACKAGE_ROOT, path))
    .filter((name) => !name.startsWith('.') && name !== EXPORTS)
    .flatMap((name) => filesOf(join(path, name)));
}

const linkIn = (folder: string): string => join(folder, 'node_modules', 'lexis-lab');

function readme(command: string): string {
  return `# A lexis-lab workspace

The notebooks in \`notebooks/\` are yours to change. From this folder:

\`\`\`sh
${command} lab   # open them in Jupyter
${command} run   # run them all, and write book/index.html
\`\`\`

[environment.md](environment.md) covers Jupyter, VS Code and the data. The manual is in \`docs/\`.
`;
}

/** Whether npm installed the package in this folder or above it. Our own link does not count. */
function isInstalledFor(folder: string): boolean {
  const own = lstatSync(linkIn(folder), { throwIfNoEntry: false });
  if (own?.isSymbolicLink()) return false;
  try {
    return createRequire(resolve(folder, 'script.js'))
      .resolve('lexis-lab')
      .includes('node_modules');
  } catch {
    return false;
  }
}

/** The kernel lends the library to cells. Scripts and editors need it in `node_modules`. */
async function linkLibrary(folder: string): Promise<void> {
  const link = linkIn(folder);
  if (existsSync(link)) return;
  await mkdir(join(folder, 'node_modules'), { recursive: true });
  await rm(link, { force: true }); // a link to a copy that has since been removed
  await symlink(PACKAGE_ROOT, link, 'junction');
}

/** Copies the notebooks into `folder`. A file that is there already is never replaced. */
export async function makeWorkspace(folder: string): Promise<Workspace> {
  if (existsSync(folder) && !statSync(folder).isDirectory()) {
    throw new InputError(`${folder} is a file: name a folder for the workspace.`);
  }
  const installed = isInstalledFor(folder);
  const direct = `node "${join(PACKAGE_ROOT, 'bin', 'lexis-lab.js')}"`;
  const command = installed ? 'npx lexis-lab' : findProgram('lexis-lab') ? 'lexis-lab' : direct;

  const files = new Map<string, string | Uint8Array>([
    ['README.md', readme(command)],
    ['.gitignore', `book/\n${EXPORTS}/\nnode_modules/\n.ipynb_checkpoints/\n`],
  ]);
  for (const path of COPIED.flatMap(filesOf))
    files.set(path, await readFile(join(PACKAGE_ROOT, path)));
  const absent = [...files].filter(([path]) => !existsSync(join(folder, path)));
  await writeFiles(folder, new Map(absent));
  if (!installed) await linkLibrary(folder);
  return { written: absent.length, kept: files.size - absent.length, command };
}
