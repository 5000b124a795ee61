import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { writeAtomically } from '../../node/files.js';
import { PACKAGE_ROOT } from '../../node/package-root.js';

/** The script that a kernel's process runs. */
export const KERNEL_SCRIPT = join(PACKAGE_ROOT, 'dist', 'notebook', 'kernel', 'main.js');

/** Compiling and drawing make much short-lived garbage, which a larger nursery collects faster. */
export const KERNEL_FLAGS = ['--max-semi-space-size=32'];

/** How notebooks name the kernel. */
export const KERNEL = {
  display_name: 'TypeScript (lexis-lab)',
  language: 'typescript',
  name: 'lexis-lab',
} as const;

/** The data and cache folders as absolute paths, since a kernel runs in its notebook's folder. */
export function folderVariables(): Record<string, string> {
  return Object.fromEntries(
    ['LEXIS_LAB_DATA', 'LEXIS_LAB_CACHE'].flatMap((name) => {
      const folder = process.env[name];
      return folder ? [[name, resolve(folder)]] : [];
    }),
  );
}

/** The user's Jupyter data folder, where Jupyter and VS Code both look for kernels. */
export function jupyterDataFolder(
  env: NodeJS.ProcessEnv = process.env,
  platform: string = process.platform,
): string {
  if (env.JUPYTER_DATA_DIR) return env.JUPYTER_DATA_DIR;
  if (platform === 'darwin') return join(homedir(), 'Library', 'Jupyter');
  if (platform === 'win32') {
    return env.APPDATA ? join(env.APPDATA, 'jupyter') : join(homedir(), '.jupyter', 'data');
  }
  return join(env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'jupyter');
}

/**
 * How Jupyter is to start the kernel. Paths are absolute, and the data and cache folders are
 * recorded, because an editor starts a kernel without the shell's variables.
 */
export function kernelspec(platform: string = process.platform): object {
  return {
    argv: [process.execPath, ...KERNEL_FLAGS, KERNEL_SCRIPT, '{connection_file}'],
    display_name: KERNEL.display_name,
    language: KERNEL.language,
    // Only a signal can stop a busy loop, but on Windows it would end the whole process.
    interrupt_mode: platform === 'win32' ? 'message' : 'signal',
    env: folderVariables(),
  };
}

/** Registers the kernel, and returns the file that it wrote. */
export async function installKernelspec(): Promise<string> {
  const path = join(jupyterDataFolder(), 'kernels', KERNEL.name, 'kernel.json');
  await writeAtomically(path, `${JSON.stringify(kernelspec(), null, 2)}\n`);
  return path;
}
