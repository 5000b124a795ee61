import type { Job, JobResult, Reply } from './job.js';

/** A running thread, be it Node's or a browser's. */
export interface Thread {
  send(job: Job): void;
  /** Ends it at once, even in the middle of a job. */
  end(): void;
  /** Says whether it has a job, without which it must not keep the process alive. */
  setBusy?(busy: boolean): void;
}

/** Starts a thread. `onDeath` is called if it fails to start, crashes or exits. */
export type StartThread = (
  onReply: (reply: Reply) => void,
  onDeath: (error: Error) => void,
) => Thread;

/** A thread waits this long for more work, so that a run of fits keeps its compiled code. */
const IDLE_MS = 5000;

/** Runs jobs in turn on one thread, which starts when it is needed and is replaced if it ends. */
export class Lane {
  /** The number of jobs that are running or waiting. */
  jobs = 0;
  private thread?: Thread;
  private listener?: { onReply(reply: Reply): void; onDeath(error: unknown): void };
  private lastJob: Promise<unknown> = Promise.resolve();
  private idleTimer?: ReturnType<typeof setTimeout>;

  constructor(private readonly startThread: StartThread) {}

  /** Runs a job after those in hand. An abort ends the thread, if it has begun this job. */
  run(job: Job, signal: AbortSignal, onFraction: (fraction: number) => void): Promise<JobResult> {
    this.jobs++;
    const result = this.lastJob
      .then(() => this.runNow(job, signal, onFraction))
      .finally(() => this.jobs--);
    this.lastJob = result.catch(() => undefined);
    return result;
  }

  private async runNow(
    job: Job,
    signal: AbortSignal,
    onFraction: (fraction: number) => void,
  ): Promise<JobResult> {
    signal.throwIfAborted();
    clearTimeout(this.idleTimer);
    const thread = (this.thread ??= this.start());
    const onAbort = (): void => this.end(signal.reason);
    signal.addEventListener('abort', onAbort);
    thread.setBusy?.(true);
    try {
      return await new Promise((resolve, reject) => {
        this.listener = {
          onReply: (reply) => ('fraction' in reply ? onFraction(reply.fraction) : resolve(reply)),
          onDeath: reject,
        };
        thread.send(job);
      });
    } finally {
      this.listener = undefined;
      signal.removeEventListener('abort', onAbort);
      thread.setBusy?.(false);
      this.idleTimer = setTimeout(() => this.end(), IDLE_MS);
      // Only Node's timers have this method, and only they would keep a process alive.
      this.idleTimer.unref?.();
    }
  }

  /** A thread that has been replaced may still be heard from, and is ignored. */
  private start(): Thread {
    const thread = this.startThread(
      (reply) => thread === this.thread && this.listener?.onReply(reply),
      (error) => thread === this.thread && this.end(error),
    );
    return thread;
  }

  private end(reason?: unknown): void {
    this.thread?.end();
    this.thread = undefined;
    this.listener?.onDeath(reason);
  }
}
