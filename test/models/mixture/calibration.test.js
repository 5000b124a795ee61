import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Posterior } from '#lib/mcmc/posterior.js';
import { mixtureChain } from '#lib/models/mixture/sampler/chain-task.js';
import { parameterNames } from '#lib/models/mixture/draws.js';
import { Random } from '#lib/numerics/random.js';
import { mean, range, sd } from '#lib/numerics/vectors.js';
import { assertClose } from '../../support/assert.js';
import {
  calibrationRanks,
  departures,
  drawPrior,
  emptyProblem,
} from '../../support/mixture-calibration.js';

/** With some hundred normal scores, one passes this by chance once in a hundred runs. */
const LIMIT = 4;

for (const settings of [{}, { trend: true, correlated: true }]) {
  test(`with no data, the sampler draws the bounded prior: ${JSON.stringify(settings)}`, () => {
    const problem = emptyProblem(4, settings);
    const leg = { problem, seed: 1, stream: [0], warmup: 300, draws: 5000, thinning: 1 };
    const { chain } = mixtureChain.run(leg, () => {});
    const posterior = new Posterior({ names: parameterNames(problem), chains: [chain] });
    const random = new Random(2);
    const direct = range(1, 10000).map(() => drawPrior(problem, random));
    posterior.summaries().forEach(({ variable, mcseMean, essTail, ...ours }, i) => {
      const values = direct.map((draw) => draw[i]);
      const error = Math.hypot(mcseMean, sd(values) / Math.sqrt(values.length));
      assertClose(ours.mean, mean(values), LIMIT * error, variable);
      assertClose(ours.sd / sd(values), 1, LIMIT / Math.sqrt(essTail), `sd of ${variable}`);
    });
  });
}

test('the truth has a uniform rank among the posterior draws', () => {
  // Ranks need independent draws, and the scales take up to some 25 iterations to forget.
  const plan = { simulations: 80, cohorts: 4, women: 100, draws: 9, thinning: 25, warmup: 150 };
  for (const [name, ranks] of Object.entries(calibrationRanks(plan))) {
    const { shift, spread } = departures(ranks, plan.draws);
    assert.ok(Math.max(Math.abs(shift), Math.abs(spread)) < LIMIT, `${name}: ${shift}, ${spread}`);
  }
});
