import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { InputError, messageOf } from '../../core/errors.js';

/** A submitted job. Each cluster numbers its own, so an id alone may be another job's. */
export interface Job {
  id: string;
  /** Absent for the cluster of this machine. */
  cluster?: string;
}

const run = promisify(execFile);

/** A user's defaults that would hide a job from squeue or scancel, or point them at another cluster. */
const FILTER = /^(?:SQUEUE_|SCANCEL_|SLURM_CLUSTERS$)/;

function complaintOf(error: unknown): string {
  const { stderr } = error as { stderr?: string };
  return (stderr || messageOf(error)).trim().replace(/\s*\n\s*/g, '; ');
}

async function runOn({ cluster }: Job, command: string, args: readonly string[]): Promise<string> {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !FILTER.test(name)),
  );
  const where = cluster ? [`--clusters=${cluster}`] : [];
  return (await run(command, [...where, ...args], { env })).stdout;
}

/** A job as messages name it. */
export const jobLabel = ({ id, cluster }: Job): string => (cluster ? `${id} on ${cluster}` : id);

/** Submits a job. No shell sees the arguments. */
export async function submitJob(args: readonly string[]): Promise<Job> {
  try {
    const { stdout } = await run('sbatch', ['--parsable', ...args]);
    const [, id, cluster] = /^(\d+)(?:;(\S*))?\s*$/m.exec(stdout) ?? [];
    if (id) return { id, cluster };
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
export async function isQueued(job: Job): Promise<boolean> {
  try {
    const listing = await runOn(job, 'squeue', ['--noheader', '--format=%i', `--jobs=${job.id}`]);
    // With --clusters, a line that names the cluster is printed even when no job is.
    return new RegExp(`^\\s*${job.id}(?!\\d)`, 'm').test(listing);
  } catch (error) {
    // Slurm forgets a job some minutes after its end.
    if (/invalid job id/i.test(complaintOf(error))) return false;
    throw new Error(
      `squeue cannot say how job ${jobLabel(job)} is doing (${complaintOf(error)}). Run the same command again to collect its results.`,
      { cause: error },
    );
  }
}

/** Cancels a job, if it is still there. */
export async function cancelJob(job: Job): Promise<void> {
  await runOn(job, 'scancel', [job.id]).catch(() => undefined);
}
