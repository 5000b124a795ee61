// Moving-average steps and stochastic volatility. Their gradients are tested in target.test.js.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import {
  mean,
  mixture,
  mixtureDensity,
  Posterior,
  quantile,
  Random,
  range,
  sd,
  sum,
} from 'lexis-lab';
import { serialExecutor } from '#lib/core/executor.js';
import { MixtureTarget } from '#lib/models/mixture/density/log-posterior.js';
import { parameterNames } from '#lib/models/mixture/draws.js';
import { continuedWalks } from '#lib/models/mixture/projection.js';
import { mixtureChain } from '#lib/models/mixture/sampler/chain-task.js';
import { samplePrior } from '#lib/models/mixture/sampler/prior-draws.js';
import { symmetric } from '#lib/numerics/dense.js';
import { dot } from '#lib/numerics/vectors.js';
import { assertClose } from '../../support/assert.js';
import { emptyProblem } from '../../support/mixture-calibration.js';
import { madeUpSurface } from '../../support/surfaces.js';

const BOTH = { movingAverage: true, stochasticVolatility: true };

test("a path's density is the normal one with the dense covariance of its steps", () => {
  const steps = range(1, 8);
  const { walks, scales, dimension } = new MixtureTarget(emptyProblem(9, { trend: true, ...BOTH }));
  /** The log density of the steps, from each step's response to every earlier innovation. */
  const dense = (values) => {
    const terms = range(0, 5).map((k) => {
      const [trend, average] = [scales.trends[k], scales.movingAverages[k]];
      const response = (lag) => (lag < 1 ? +(lag === 0) : (trend + average) * trend ** (lag - 1));
      const loadings = steps.map((c) =>
        steps.map((j) => response(c - j) * scales.sds[k] * Math.exp(scales.logVolatilities[j])),
      );
      const factor = symmetric(8, (i, j) => dot(loadings[i], loadings[j])).cholesky();
      const own = Float64Array.from(steps, (c) => values[6 * c + k] - values[6 * c - 6 + k]);
      return dot(own, factor.solve(own.slice())) + factor.logDeterminant();
    });
    return -0.5 * sum(terms);
  };
  const property = fc.property(fc.nat(), (seed) => {
    const random = new Random(seed);
    const [first, second] = [0, 1].map(() => {
      // The first cohort, β and β's sd stay the same, so their densities cancel.
      scales.set(scales.free.map((_, i) => (i === 6 ? 0 : 0.4 * random.normal())));
      const values = random.normals(dimension).fill(0, 0, 6).fill(0, 54);
      return walks.logDensity(values, scales, values.slice()) - scales.logPrior - dense(values);
    });
    assertClose(first, second, 1e-5);
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

test('with no data, the sampler agrees with direct draws from the prior', () => {
  const priors = { priorLevelMean: 3, priorGapSd: 1, priorSumStep: 0.1, priorDispersionStep: 1 };
  const problem = emptyProblem(7, { trend: true, ...BOTH, ...priors });
  const leg = { problem, seed: 1, stream: [0], warmup: 200, draws: 1500, thinning: 1 };
  const { chain } = mixtureChain.run(leg, () => {});
  const sampled = new Posterior({ names: parameterNames(problem), chains: [chain] });
  const context = { seed: 2, chains: 1, draws: 3000, work: { report() {} } };
  const direct = new Posterior(samplePrior(problem, context).posterior);
  for (const { variable, mcseMean, essTail, ...ours } of sampled.summaries()) {
    const values = direct.draws(variable);
    const error = Math.hypot(mcseMean, sd(values) / Math.sqrt(values.length));
    assertClose(ours.mean, mean(values), 4 * error, variable);
    // These priors have heavy tails, in which an sd is a noisy measure of spread.
    const [low, high] = [0.1, 0.9].map((share) => quantile(values, share));
    const inside = mean(sampled.draws(variable).map((value) => +(value > low && value < high)));
    assertClose(inside, 0.8, 4 * Math.sqrt(0.16 / essTail + 0.16 / values.length), variable);
  }
});

test('a fit recovers the moving average, and the years in which the steps were large', async () => {
  const random = new Random(1);
  const years = range(1961, 2010);
  const [averages, sds] = [
    [0.7, 0, -0.6, 0, 0, 0],
    [0.02, 0.03, 0.15, 0.05, 0.03, 0.03],
  ];
  const volatility = (year) => (year > 1985 ? 2 : 0.5);
  let [own, last] = [[2, -0.8, 52, 10, 3.5, 4], sds.map(() => 0)];
  const schedules = years.map((year) => {
    const shocks = sds.map((size) => size * volatility(year) * random.normal());
    own = own.map((value, k) => value + shocks[k] + averages[k] * last[k]);
    last = shocks;
    const [level, logit, total, gap, ...spreads] = own;
    const young = mixtureDensity('gamma', (total - gap) / 2, spreads[0]);
    const old = mixtureDensity('weibull', (total + gap) / 2, spreads[1]);
    return (age) => (level * (young(age) + Math.exp(-logit) * old(age))) / (1 + Math.exp(-logit));
  });
  const rate = (year, age) => schedules[year - 1961](age + 0.5);
  const surface = madeUpSurface({ firstYear: 1961, lastYear: 2010, rate, women: 1e6 });
  const options = { chains: 1, warmup: 100, draws: 120, executor: serialExecutor, onWarning() {} };
  const { posterior } = await mixture({ trend: false, ...BOTH }).fit(surface, options);
  for (const k of [0, 2]) {
    const found = posterior.summary(`walk_ma[${k + 1}]`);
    assertClose(found.mean, averages[k], 3 * found.sd, found.variable);
    assert.ok(found.sd < 0.2, `${found.variable} has the sd ${found.sd}`);
  }
  const [calm, rough] = [1973, 1998].map((year) => posterior.draws(`log_volatility[${year}]`));
  const rises = rough.map((value, i) => value - calm[i]);
  assertClose(mean(rises), Math.log(4), 3 * sd(rises));
  assert.ok(mean(rises) > 3 * sd(rises));
});

test('a forecast adds a share of the last innovation, and its volatility fades', () => {
  const problem = emptyProblem(3, BOTH);
  const cohorts = [2, 2.2, 2.2].flatMap((level) => [level, 0, 55, 8, 5, 5]);
  const [volatilitySd, persistence, last] = [0.3, 0.8, 1];
  const scales = [...Array(7).fill(0.02), 0.5, 0, 0, 0, 0, 0, volatilitySd, persistence, 0, last];
  const draw = Float64Array.from([...cohorts, ...Array(6).fill(0), ...scales]);
  const random = new Random(1);
  const paths = range(1, 4000).map(() => continuedWalks(problem, draw, 5, random));
  // The level's innovations were 0.2 and then −0.1.
  const levels = paths.map((path) => path[18]);
  assertClose(mean(levels), 2.15, (4 * sd(levels)) / Math.sqrt(4000));
  for (const ahead of [1, 2]) {
    const squares = paths.map((path) => (path[13 + 6 * ahead] - path[7 + 6 * ahead]) ** 2);
    const kept = persistence ** ahead;
    const expected =
      0.02 ** 2 * Math.exp(2 * kept * last + 2 * volatilitySd ** 2 * (1 - kept ** 2));
    assertClose(mean(squares), expected, (4 * sd(squares)) / Math.sqrt(4000));
  }
});
