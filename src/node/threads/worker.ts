// What each worker thread runs.
import { parentPort } from 'node:worker_threads';
import { answerJob, type Job } from '../../core/job.js';
import { TASKS } from './tasks.js';

if (process.env.LEXIS_LAB_DEBUG) process.setSourceMapsEnabled(true);
parentPort?.on('message', (job: Job) => {
  void answerJob(job, TASKS, (reply) => parentPort?.postMessage(reply));
});
