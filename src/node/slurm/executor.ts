import { randomBytes } from 'node:crypto';
import { readdir, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { deserialize, serialize } from 'node:v8';
import { InputError } from '../../core/errors.js';
import type { Executor, MapOptions, Task } from '../../core/executor.js';
import { addressOf, outputOf, type JobResult, type TaskAddress } from '../../core/job.js';
import { checkOptions, wholeFrom } from '../../core/options.js';
import { writeAtomically } from '../files.js';
import { folderStore } from '../results/store.js';
import { jobLabel, submitJob, type Job } from './commands.js';
import { follow, usualSettleSeconds } from './follow.js';

/** Options of {@link slurmExecutor}. */
export interface SlurmOptions {
  /** For inputs, outputs and logs. The nodes must see it, Node and this package at the same paths. */
  folder: string;
  /** Passed on to `sbatch`, one argument each, such as `--partition=short`. */
  sbatch?: readonly string[];
  /** The most tasks in the job array. Each takes a run of inputs. Default 100. */
  tasks?: number;
  /** How long to look for a finished job's results before submitting again. Default 90, or 0 on a local disk. */
  settleSeconds?: number;
  /** Takes a line about each job that is submitted. */
  onSubmit?: (message: string) => void;
}

/** What one job array is to do. */
export interface Batch {
  task: TaskAddress;
  /** The inputs of each task of the array. */
  shares: { key: string; input: unknown }[][];
  outputFolder: string;
}

// The paths are arguments, so that no text of the user's is part of the script.
const SCRIPT = '#!/bin/sh\nexec "$@"\n';
const TASK_PROGRAM = fileURLToPath(new URL('./array-task.js', import.meta.url));
/** Jobs in a row that may end with nothing new, before the rest is given up. */
const FRUITLESS_JOBS = 3;

/** Submits a batch as a job array, and waits for it. */
async function runBatch(
  batch: Batch,
  options: SlurmOptions,
  wait: (job: Job) => Promise<void>,
): Promise<void> {
  const { folder, sbatch = [], onSubmit } = options;
  const batchFile = join(folder, `batch-${randomBytes(6).toString('hex')}`);
  const script = join(folder, 'task.sh');
  await writeAtomically(batchFile, serialize(batch));
  await writeAtomically(script, SCRIPT);
  try {
    const job = await submitJob([
      ...['--job-name=lexis-lab', `--chdir=${folder}`, '--output=task-%A_%a.log'],
      ...sbatch,
      `--array=0-${batch.shares.length - 1}`,
      ...[script, process.execPath, TASK_PROGRAM, batchFile],
    ]);
    onSubmit?.(
      `Slurm job ${jobLabel(job)}: ${batch.shares.flat().length} to do, in ${batch.shares.length} tasks.`,
    );
    await wait(job);
  } finally {
    await rm(batchFile, { force: true });
  }
}

/** Runs work as a Slurm job array. What a killed task leaves undone is submitted again. */
export function slurmExecutor(slurm: SlurmOptions): Executor {
  const folder = resolve(slurm.folder);
  const outputFolder = join(folder, 'outputs');
  checkOptions(slurm, { tasks: wholeFrom(1, 100_000), settleSeconds: wholeFrom(0, 86_400) });
  const { tasks = 100 } = slurm;
  const taken = slurm.sbatch?.find((option) => /^(--array|--wrap|--wait$|-a|-W)/.test(option));
  if (taken) throw new InputError(`The sbatch option ${taken} is set by lexis-lab: leave it out.`);

  return {
    async map<Input, Output>(
      task: Task<Input, Output>,
      inputs: readonly Input[],
      { signal, keys, onFraction, onResult }: MapOptions<Output> = {},
    ): Promise<Output[]> {
      const names = keys ?? inputs.map(() => randomBytes(16).toString('hex'));
      const missing = new Set(inputs.keys());
      const outputs: Output[] = [];
      const collect = async (): Promise<boolean> => {
        const written = new Set(await readdir(outputFolder).catch(() => []));
        for (const index of [...missing].filter((i) => written.has(names[i]))) {
          const bytes = await folderStore(outputFolder).get(names[index]);
          if (!bytes) continue;
          const result = deserialize(bytes) as JobResult;
          // A failure may be the cluster's, so a later run tries again.
          if ('failure' in result) await rm(join(outputFolder, names[index]));
          outputs[index] = outputOf(result) as Output;
          await onResult?.(outputs[index], index);
          missing.delete(index);
          onFraction?.(1 - missing.size / inputs.length);
        }
        return missing.size === 0;
      };

      await collect();
      for (let fruitless = 0; missing.size > 0;) {
        signal?.throwIfAborted();
        const left = [...missing].map((index) => ({ key: names[index], input: inputs[index] }));
        const count = Math.min(tasks, left.length);
        const edge = (i: number): number => Math.floor((i * left.length) / count);
        const shares = Array.from({ length: count }, (_, i) => left.slice(edge(i), edge(i + 1)));
        await runBatch(
          { task: addressOf(task), shares, outputFolder },
          { ...slurm, folder },
          async (job) => {
            const settleSeconds = slurm.settleSeconds ?? (await usualSettleSeconds(folder));
            await follow(job, { collect, settleSeconds, signal });
          },
        );
        fruitless = missing.size < left.length ? 0 : fruitless + 1;
        if (fruitless === FRUITLESS_JOBS) {
          throw new Error(
            `${missing.size} of ${inputs.length} results are still missing after ${FRUITLESS_JOBS} more Slurm jobs: read the logs in ${folder}, give the tasks more time or memory, and run again.`,
          );
        }
      }
      await Promise.all(names.map((key) => rm(join(outputFolder, key), { force: true })));
      return outputs;
    },
  };
}
