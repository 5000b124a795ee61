// Leave-one-out cross-validation, with the exact refits of the paper's section 6.

import type { Work } from '../../core/work.js';
import { Loo, looPoint } from '../../mcmc/loo.js';
import { Posterior } from '../../mcmc/posterior.js';
import { STREAMS } from '../../numerics/random.js';
import { logSumExp, range } from '../../numerics/vectors.js';
import { Pointwise } from './density/cell-likelihood.js';
import { GROUPS, observedCells } from './density/cells.js';
import type { Problem } from './density/log-posterior.js';
import { parameterNames, spacedDraws } from './draws.js';
import { mixtureChain, type Leg } from './sampler/chain-task.js';

const REFIT_CHAINS = 2;
const REFIT_DRAWS = 500;
const REFIT_WARMUP = 100;

/** PSIS-LOO over the observed cells, from about `mostDraws` draws at most. */
export function importanceLoo(
  problem: Problem,
  posterior: Posterior,
  mostDraws: number,
  report: (fraction: number) => void = () => {},
): Loo {
  const { chainCount, drawsPerChain } = posterior;
  const count = chainCount * Math.min(drawsPerChain, Math.ceil(mostDraws / chainCount));
  const pointwise = new Pointwise(problem.cells, problem, spacedDraws(posterior, count));
  return new Loo(
    observedCells(problem.cells).map((cell, i, all) => {
      report(i / all.length);
      return looPoint(pointwise.logLikelihoods(cell), chainCount);
    }),
  );
}

/** Shares cells among at most `count` sets. Each joins the set whose nearest cell is furthest away. */
export function spreadApart(cells: readonly number[], count: number): number[][] {
  // A walk ties neighbouring cohorts less than a schedule ties distant ages.
  const distance = (a: number, b: number): number =>
    Math.abs(Math.floor(a / GROUPS) - Math.floor(b / GROUPS)) +
    Math.abs((a % GROUPS) - (b % GROUPS)) / GROUPS;
  const sets: number[][] = range(1, Math.min(count, cells.length)).map(() => []);
  for (const cell of sets.length > 0 ? cells : []) {
    const room = sets.map((set) => Math.min(...set.map((other) => distance(cell, other))));
    sets[room.indexOf(Math.max(...room))].push(cell);
  }
  return sets;
}

/** Replaces the unreliable points by exact ones, from at most `refits` fits that leave them out. */
export async function refitted(
  loo: Loo,
  refits: number,
  fit: Pick<Leg, 'problem' | 'seed' | 'state' | 'thinning'>,
  work: Work,
): Promise<Loo> {
  const { problem } = fit;
  const observed = observedCells(problem.cells);
  const sets = spreadApart(
    loo.unreliable.map((point) => observed[point]),
    refits,
  );
  const legs = sets.flatMap((set, refit) => {
    const births = problem.cells.births.map((count, cell) => (set.includes(cell) ? NaN : count));
    return range(1, REFIT_CHAINS).map((chain) => ({
      ...fit,
      problem: { ...problem, cells: { ...problem.cells, births } },
      stream: [STREAMS.mixtureRefits, refit, chain],
      warmup: REFIT_WARMUP,
      draws: REFIT_DRAWS,
    }));
  });
  const runs = legs.length > 0 ? await work.map(mixtureChain, legs) : [];
  const points = [...loo.points];
  sets.forEach((set, refit) => {
    const chains = runs
      .slice(refit * REFIT_CHAINS, (refit + 1) * REFIT_CHAINS)
      .map((run) => run.chain);
    const posterior = new Posterior({ names: parameterNames(problem), chains });
    const pointwise = new Pointwise(
      problem.cells,
      problem,
      spacedDraws(posterior, posterior.drawCount),
    );
    for (const cell of set) {
      const point = observed.indexOf(cell);
      const elpd = logSumExp(pointwise.logLikelihoods(cell)) - Math.log(posterior.drawCount);
      points[point] = { ...points[point], elpd, refitted: true };
    }
  });
  return new Loo(points);
}
