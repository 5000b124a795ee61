// What each task of a Slurm job array runs: node array-task.js BATCH_FILE
import { readFile } from 'node:fs/promises';
import { deserialize, serialize } from 'node:v8';
import { runJob } from '../../core/job.js';
import { TASKS } from '../threads/tasks.js';
import { folderStore } from '../results/store.js';
import type { Batch } from './executor.js';

async function runShare(batchFile: string, arrayIndex: number): Promise<void> {
  const { task, shares, outputFolder } = deserialize(await readFile(batchFile)) as Batch;
  const outputs = folderStore(outputFolder);
  for (const { key, input } of shares[arrayIndex]) {
    // A task that Slurm has requeued goes on from where it was.
    if (await outputs.get(key)) continue;
    await outputs.set(key, serialize(await runJob({ ...task, input }, TASKS)));
  }
}

void runShare(process.argv[2], Number(process.env.SLURM_ARRAY_TASK_ID));
