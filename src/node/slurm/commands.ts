import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { InputError, messageOf } from '../../core/errors.js';

const run = promisify(execFile);

function complaintOf(error: unknown): string {
  const { stderr } = error as { stderr?: string };
  return (stderr || messageOf(error)).trim().replace(/\s*\n\s*/g, '; ');
}

/** Submits a job, and gives its id. No shell sees the arguments. */
export async function submitJob(args: readonly string[]): Promise<string> {
  try {
    const { stdout } = await run('sbatch', ['--parsable', ...args]);
    const id = /^(\d+)(;.*)?$/m.exec(stdout)?.[1];
    if (id) return id;
    throw new Error('it gave no job id');
  } catch (error) {
    throw new InputError(
      (error as NodeJS.ErrnoException).code === 'ENOENT'
        ? "There is no sbatch on the PATH: run this on the cluster's login node, or use the local executor."
        : `sbatch refused the job (${complaintOf(error)}): check the options given to it.`,
    );
  }
}

/** Whether any task of a job waits or runs. Throws if Slurm does not answer. */
export async function isQueued(id: string): Promise<boolean> {
  try {
    const { stdout } = await run('squeue', ['--noheader', '--format=%i', `--jobs=${id}`]);
    return stdout.trim() !== '';
  } catch (error) {
    // Slurm forgets a job some minutes after its end.
    if (/invalid job id/i.test(complaintOf(error))) return false;
    throw new Error(
      `squeue cannot say how job ${id} is doing (${complaintOf(error)}). Run the same command again to collect its results.`,
      { cause: error },
    );
  }
}

/** Cancels a job, if it is still there. */
export async function cancelJob(id: string): Promise<void> {
  await run('scancel', [id]).catch(() => undefined);
}
