import type { Executor, MapOptions, Task } from './executor.js';
import { addressOf, outputOf } from './job.js';
import { Lane, type StartThread } from './lane.js';

/** The run of inputs that one thread has left. Neighbours often share what a thread has prepared. */
interface Share {
  next: number;
  end: number;
}

/** Gives an idle thread the later half of the largest share. False when no input is left. */
function refill(idle: Share, shares: readonly Share[]): boolean {
  const largest = shares.reduce((a, b) => (b.end - b.next > a.end - a.next ? b : a));
  if (largest.next === largest.end) return false;
  idle.end = largest.end;
  idle.next = largest.end = Math.floor((largest.next + largest.end) / 2);
  return true;
}

/** The least busy lane. A tie goes to `usual`, which may have prepared for this work already. */
function leastBusy(team: readonly Lane[], usual: Lane): Lane {
  return team.reduce((best, lane) => (lane.jobs < best.jobs ? lane : best), usual);
}

async function mapOnTeam<Input, Output>(
  team: readonly Lane[],
  task: Task<Input, Output>,
  inputs: readonly Input[],
  { signal, onFraction, onResult }: MapOptions<Output>,
): Promise<Output[]> {
  signal?.throwIfAborted();
  const outputs: Output[] = [];
  const shares = team.map((_, place) => ({ next: 0, end: place === 0 ? inputs.length : 0 }));
  const stops = team.map(() => new AbortController());
  let fail: (reason: unknown) => void;
  const failure = new Promise<never>((_, reject) => (fail = reject));
  let done = 0;

  async function takeInputs(share: Share, place: number): Promise<void> {
    const stop = stops[place].signal;
    while (share.next < share.end || refill(share, shares)) {
      const index = share.next++;
      let fractionDone = 0;
      const advance = (fraction: number): void => {
        done += fraction - fractionDone;
        fractionDone = fraction;
        try {
          if (!stop.aborted) onFraction?.(Math.min(1, done / inputs.length));
        } catch (error) {
          fail(error);
        }
      };
      const job = { ...addressOf(task), input: inputs[index] };
      outputs[index] = outputOf(
        await leastBusy(team, team[place]).run(job, stop, advance),
      ) as Output;
      advance(1);
      await onResult?.(outputs[index], index);
    }
  }

  const onAbort = (): void => fail(signal?.reason);
  signal?.addEventListener('abort', onAbort);
  try {
    await Promise.race([failure, Promise.all(shares.map(takeInputs))]);
    return outputs;
  } finally {
    signal?.removeEventListener('abort', onAbort);
    for (const stop of stops) stop.abort();
  }
}

/**
 * Runs tasks on a pool of threads. A failure or an abort ends the threads that are still at work.
 * Concurrent work shares its threads, so that it never has more than were asked for.
 */
export function poolExecutor(startThread: StartThread, coreCount: () => number): Executor {
  const teams = new Map<number, Lane[]>();
  return {
    map(task, inputs, options = {}) {
      const { threads = coreCount() } = options;
      const team =
        teams.get(threads) ?? Array.from({ length: threads }, () => new Lane(startThread));
      teams.set(threads, team);
      return mapOnTeam(team, task, inputs, options);
    },
  };
}
