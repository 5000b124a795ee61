import { statfs } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { cancelJob, isQueued, type Job } from './commands.js';

/** How to wait for a job. */
export interface Following {
  /** Takes the results that have appeared, and says whether all are there. */
  collect: () => Promise<boolean>;
  /** How long results may take to appear after the job has ended. */
  settleSeconds: number;
  signal?: AbortSignal;
}

const UNANSWERED_QUERIES = 10;
/** All users share the controller that answers squeue, so each wait is twice the last. */
const QUERY_MS = { first: 2000, longest: 60_000 };
/** Listing a folder costs the controller nothing. */
const LOOK_MS = { first: 500, longest: 5000 };

/** Linux's numbers for ext4, XFS, Btrfs, ZFS, tmpfs and overlays. */
const LOCAL_FILE_SYSTEMS = [0xef53, 0x58465342, 0x9123683e, 0x2fc12fc1, 0x01021994, 0x794c7630];
/** By default, NFS may show a folder as it was a minute ago. */
const NETWORK_DELAY_SECONDS = 90;

/** How long a file that another machine writes in a folder may take to appear on this one. */
export async function usualSettleSeconds(folder: string): Promise<number> {
  const system = await statfs(folder).catch(() => undefined);
  return system && LOCAL_FILE_SYSTEMS.includes(system.type) ? 0 : NETWORK_DELAY_SECONDS;
}

/** Waits until a job's results are all there, or no more can come. On any failure it cancels the job. */
export async function follow(job: Job, following: Following): Promise<void> {
  const { collect, settleSeconds, signal } = following;
  let [look, gap, unanswered] = [LOOK_MS.first, QUERY_MS.first, 0];
  let nextQuery = performance.now() + gap;
  let deadline = Infinity;
  try {
    for (; ; look = Math.min(LOOK_MS.longest, 1.1 * look)) {
      await sleep(look, undefined, { signal });
      if (deadline === Infinity && performance.now() >= nextQuery) {
        try {
          if (!(await isQueued(job))) deadline = performance.now() + 1000 * settleSeconds;
          unanswered = 0;
        } catch (error) {
          if (++unanswered === UNANSWERED_QUERIES) throw error;
        }
        gap = Math.min(QUERY_MS.longest, 2 * gap);
        nextQuery = performance.now() + gap;
      }
      const isLastLook = performance.now() >= deadline;
      if ((await collect()) || isLastLook) return;
    }
  } catch (error) {
    await cancelJob(job);
    signal?.throwIfAborted();
    throw error;
  }
}
