// What each Web Worker runs. A page's worker script is one line: import 'lexis-lab/worker'.
import { answerJob, type Job, type TaskTable } from '../core/job.js';
import * as tasks from '../evaluation/tasks.js';

const TASKS: TaskTable = Object.fromEntries(
  Object.entries(tasks).map(([name, task]) => [name, async () => task]),
);

// A window also gets messages, from any page at all, and must not run what they ask for.
if (!('WorkerGlobalScope' in globalThis)) {
  throw new Error("lexis-lab/worker runs in a Web Worker: import it in the worker's script only.");
}
addEventListener('message', ({ data }: MessageEvent<Job>) => {
  void answerJob(data, TASKS, (reply) => postMessage(reply));
});
