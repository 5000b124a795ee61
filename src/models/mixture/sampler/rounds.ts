// Runs the chains in rounds, until they share one mode and their diagnostics pass. Every decision
// rests on the draws alone, so the result depends on neither the threads nor the clock.

import { requireRoomForDraws, type ChainData } from '../../../mcmc/chain.js';
import { Posterior, type PosteriorData } from '../../../mcmc/posterior.js';
import { mean, range, sum, variance } from '../../../numerics/vectors.js';
import type { FitContext } from '../../framework/definition.js';
import { MixtureTarget, type Problem } from '../density/log-posterior.js';
import { parameterNames } from '../draws.js';
import { mixtureChain, type Leg, type Run } from './chain-task.js';
import type { Place } from './draw-averages.js';
import { findModes, type MixtureMode } from './modes.js';
import type { ChainState } from './one-chain.js';
import { tuningFrom } from './tuning.js';

/** What sampling a mixture gives. */
export interface Sampled {
  posterior: PosteriorData;
  /** The modes found, each time that the chains disagreed. */
  disagreements: MixtureMode[][];
  /** Iterations for each draw that was kept. */
  thinning: number;
  /** The first chain's last state, from which refits start. Draws from the prior have none. */
  state?: ChainState;
}

const CHAINS = 4;
const WARMUP = 200;
const FIRST_DRAWS = 400;
/** Past this many draws a chain, every second one is dropped. */
const MOST_DRAWS = 1200;
/** No round starts after chains have taken this many leapfrog steps each. */
const MOST_LEAPFROGS = 250_000;
/** Between rounds, the chains are tuned on this many of all their latest places… */
const MOST_PLACES = 400;
/** …and then their step sizes over this many iterations: too few for a window of their own. */
const RETUNING = 19;
/** How often stray chains are moved to the chosen mode. After that they are dropped. */
const MOST_MOVES = 2;
/** How many of the slowest parameters are diagnosed before all are. */
const WATCHED = 12;
const BATCHES = 10;

/** One chain's counts and times, added to another's draws. */
function withCostsOf(earlier: ChainData, later: ChainData, draws: Float64Array): ChainData {
  return {
    draws,
    warmupSeconds: earlier.warmupSeconds + later.warmupSeconds,
    samplingSeconds: earlier.samplingSeconds + later.samplingSeconds,
    leapfrogs: earlier.leapfrogs + later.leapfrogs,
    divergences: earlier.divergences + later.divergences,
    saturations: earlier.saturations + later.saturations,
  };
}

/** Every `step`th draw of `earlier`, then all of `later`. */
function appended(earlier: ChainData, later: ChainData, width: number, step: number): ChainData {
  const kept = Math.floor(earlier.draws.length / width / step);
  const draws = new Float64Array(kept * width + later.draws.length);
  for (let i = 0; i < kept; i++) {
    const end = (i + 1) * step * width;
    draws.set(earlier.draws.subarray(end - width, end), i * width);
  }
  draws.set(later.draws, kept * width);
  return withCostsOf(earlier, later, draws);
}

/** The share of a parameter's variance that lies between stretches of its chains. */
function slowness(posterior: Posterior, name: string): number {
  const draws = posterior.draws(name);
  const length = Math.floor(posterior.drawsPerChain / BATCHES);
  const means = range(0, Math.floor(draws.length / length) - 1).map((batch) =>
    mean(draws.subarray(batch * length, (batch + 1) * length)),
  );
  return variance(means) / variance(draws);
}

/** How many times longer the chains should be. 1 when every diagnostic passes. */
function growthNeeded(posterior: Posterior): number {
  const watched = posterior.names
    .map((name) => ({ name, slowness: slowness(posterior, name) }))
    .sort((a, b) => b.slowness - a.slowness)
    .slice(0, WATCHED)
    .map(({ name }) => posterior.summary(name));
  const shortfall = Math.max(
    ...watched.map(({ rhat = Infinity, essBulk = 0, essTail = 0 }) =>
      Math.max((rhat - 1) / 0.01, 400 / Math.min(essBulk, essTail)),
    ),
  );
  if (shortfall < 1 && posterior.convergence().converged) return 1;
  return Math.min(2, Math.max(1.3, 1.2 * shortfall));
}

class Rounds {
  private readonly names: string[];
  private readonly disagreements: MixtureMode[][] = [];
  private runs: Run[] = [];
  private visited: Place[] = [];
  private round = 0;
  private thinning = 1;

  constructor(
    private readonly problem: Problem,
    private readonly context: FitContext,
  ) {
    this.names = parameterNames(problem);
  }

  async run(): Promise<Sampled> {
    const { problem, names, disagreements } = this;
    const { chains = CHAINS, draws } = this.context;
    requireRoomForDraws(chains, draws ?? MOST_DRAWS, names.length);
    await this.begin(range(1, chains).map(() => undefined));
    for (;;) {
      const modes = findModes(
        problem,
        names,
        this.runs.map((run) => run.chain),
      );
      if (modes.length > 1) {
        await this.gather(modes);
        continue;
      }
      const posterior = { names, chains: this.runs.map((run) => run.chain) };
      const spent = mean(posterior.chains.map((chain) => chain.leapfrogs));
      const isLast = draws !== undefined || spent > MOST_LEAPFROGS;
      const growth = isLast ? 1 : growthNeeded(new Posterior(posterior));
      if (growth === 1) {
        return { posterior, disagreements, thinning: this.thinning, state: this.runs[0].state };
      }
      await this.lengthen(growth);
    }
  }

  /** Warms chains up from these states and takes their first draws. Earlier ones count as warm-up. */
  private async begin(states: (ChainState | undefined)[]): Promise<void> {
    const { warmup = WARMUP, draws = FIRST_DRAWS } = this.context;
    const earlier = this.runs;
    this.thinning = 1;
    this.visited = [];
    this.runs = await this.advance(states, { warmup, draws });
    earlier.forEach(({ chain }, i) => {
      this.runs[i].chain.warmupSeconds += sum([chain.warmupSeconds, chain.samplingSeconds]);
    });
  }

  /** Leaves only chains that are in the chosen mode. */
  private async gather(modes: MixtureMode[]): Promise<void> {
    const members = modes.flatMap((mode) => (mode.chosen ? mode.chains : []));
    const kept = members.map((chain) => this.runs[chain - 1]);
    if (this.disagreements.push(modes) > MOST_MOVES) this.runs = kept;
    else await this.begin(this.runs.map((_, i) => kept[i % kept.length].state));
  }

  private async lengthen(growth: number): Promise<void> {
    const width = this.names.length;
    const length = this.runs[0].chain.draws.length / width;
    const step = length * growth > MOST_DRAWS ? 2 : 1;
    this.thinning *= step;
    const draws = Math.ceil((length * (growth - 1)) / step);
    this.visited = [...this.visited, ...this.runs.flatMap((run) => run.visited)].slice(
      -MOST_PLACES,
    );
    const tuning = tuningFrom(new MixtureTarget(this.problem), this.visited);
    const states = this.runs.map((run) => ({ ...run.state, tuning }));
    const more = await this.advance(states, { warmup: RETUNING, draws });
    this.runs = more.map((run, i) => ({
      ...run,
      chain: appended(this.runs[i].chain, run.chain, width, step),
    }));
  }

  private advance(
    states: (ChainState | undefined)[],
    size: Pick<Leg, 'warmup' | 'draws'>,
  ): Promise<Run[]> {
    const { problem, thinning } = this;
    const { seed, work, draws } = this.context;
    const round = this.round++;
    const legs = states.map((state, chain) => ({
      problem,
      seed,
      stream: [chain, round],
      state,
      thinning,
      ...size,
    }));
    // How many rounds there will be is unknown, so each fills a share of what is left of the bar.
    const share = draws === undefined ? 0.4 : 0.95;
    const onFraction = (fraction: number): void =>
      work.report(1 - (1 - share) ** round * (1 - share * fraction));
    return work.map(mixtureChain, legs, { onFraction });
  }
}

/** Samples a mixture's posterior. With `context.draws` the chains have that length, converged or not. */
export function sampleMixture(problem: Problem, context: FitContext): Promise<Sampled> {
  return new Rounds(problem, context).run();
}
