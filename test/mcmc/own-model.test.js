import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { bayesModel, diagnose, logGamma, mean, range, sample, sum } from 'lexis-lab';
import { host } from '#lib/core/host.js';
import { gradientOf } from '#lib/numerics/derivatives.js';
import { assertClose, inputError } from '../support/assert.js';

function assertMean(chains, expected, what) {
  const { mean, mcseMean } = diagnose(chains);
  assertClose(mean, expected, 4 * mcseMean, what);
}

const squared = (chains) => chains.map((chain) => chain.map((x) => x * x));

function evaluate(model, position) {
  const gradient = new Float64Array(position.length);
  return { value: model.problem(false).logDensity(position, gradient), gradient };
}

function assertGradient(model, position) {
  const { value, gradient } = evaluate(model, position);
  const expected = gradientOf((x) => evaluate(model, x).value, position);
  assertClose(gradient, expected, 1e-6 * (1 + Math.abs(value) + Math.hypot(...expected)));
}

const positions = (length) =>
  fc.array(
    fc.integer({ min: -1500, max: 1500 }).map((i) => i / 1000),
    { minLength: length, maxLength: length },
  );

/** Each takes two positive vectors of three entries, and gives another. */
const OPERATIONS = [
  (a, b) => a.plus(b),
  (a, b) => a.minus(b).logistic(),
  (a, b) => a.times(b),
  (a) => a.times(a),
  (a, b) => a.over(b.plus(1)),
  (a, b) => a.pow(b.logistic()),
  (a) => a.minus(2).pow(2).plus(0.1),
  (a) => a.logistic().exp(),
  (a) => a.plus(1.5).log(),
  (a) => a.plus(2.5).logGamma(),
  (a) => a.at([2, 2, 0]),
  (a, b) => a.times(b.mean()),
  (a, b) => a.sum().plus(b),
  (a) => a.cumulativeSum(),
  (a, b, m) => m.join(b.at(1), a.differences().logistic()),
  (a, b, m) => m.data([1, 2, 3]).over(a.plus(1)),
  (a) =>
    a.weightedSums([
      [1, 0, 2],
      [0, 0.5, 0],
      [1, 1, 1],
    ]),
];

test('the gradient of any formula agrees with finite differences, under every kind of bound', () => {
  const step = fc.tuple(fc.constantFrom(...OPERATIONS), fc.nat(), fc.nat());
  const formulas = fc.array(step, { minLength: 1, maxLength: 5 });
  const property = fc.property(formulas, positions(13), (steps, position) => {
    const model = bayesModel((m) => {
      const made = [
        m.vector('free', 3).exp(),
        m.vector('above', 3, { lower: 0.2 }),
        m.vector('below', 3, { upper: -0.1 }).times(-1),
        m.vector('between', 3, { lower: 0.5, upper: 3 }),
      ];
      m.parameter('unused', { lower: 0, upper: 1 });
      for (const [operation, i, j] of steps) {
        made.push(operation(made[i % made.length], made[j % made.length], m));
      }
      for (const each of made) m.logPrior(each.log());
      m.logPrior(made.at(-1));
      m.logPrior(made.at(-1));
    });
    assertGradient(model, position);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('the gradient of every distribution agrees with finite differences', () => {
  const counts = fc.array(fc.nat(60), { minLength: 3, maxLength: 3 });
  const sizes = fc.constantFrom(1, 100, 1e4, 1e13);
  const property = fc.property(positions(7), counts, sizes, (position, births, size) => {
    const model = bayesModel((m) => {
      const [a, b] = ['a', 'b'].map((name) => m.vector(name, 3, { lower: 0 }));
      const c = m.parameter('c', { lower: 0 });
      m.normal(a, b, c);
      m.normal(c, a, b);
      m.halfNormal(a, b);
      m.gamma(a, b, c);
      m.poisson([0, ...births], m.join(0, a.times(10)));
      m.negativeBinomial([0, ...births], m.join(0, b.times(10)), c.times(size));
    });
    assertGradient(model, position);
  });
  fc.assert(property, { seed: 2, numRuns: 100 });
});

test('the log densities have their constants', () => {
  const density = (state) =>
    evaluate(
      bayesModel((m) => state(m, m.parameter('x').exp())),
      [0],
    ).value;
  const normal = -0.125 - Math.log(2 * Math.sqrt(2 * Math.PI));
  assertClose(
    density((m, one) => m.normal(2, one, 2)),
    normal,
    1e-12,
  );
  assertClose(
    density((m, one) => m.halfNormal(one, 2)),
    normal + Math.LN2,
    1e-12,
  );
  assertClose(
    density((m, one) => m.gamma(one, 3, 2)),
    Math.log(4) - 2,
    1e-12,
  );
  const poisson = Math.log(8 / 6) - 2;
  assertClose(
    density((m, one) => m.poisson(3, one.times(2))),
    poisson,
    1e-12,
  );
  for (const size of [0.5, 99, 101, 1e4, 1e15]) {
    const rising = sum([0, 1, 2].map((k) => Math.log((size + k) / (size + 2))));
    const expected = rising + Math.log(8 / 6) - size * Math.log1p(2 / size);
    assertClose(
      density((m, one) => m.negativeBinomial(3, one.times(2), size)),
      expected,
      1e-9,
    );
  }
});

test('indexing, sums and joins give what they do in R', async (t) => {
  t.mock.method(host, 'onWarning', () => {});
  const model = bayesModel((m) => {
    m.parameter('unused', { lower: 0, upper: 1 });
    const x = m.data([1, 4, 9]);
    const sums = x.weightedSums([[1, 0, 2]]);
    m.derived('all', m.join(x.at([2, 0]), x.differences(), x.cumulativeSum(), x.sum(), sums));
  });
  const draws = await sample(model, { chains: 1, draws: 1, warmup: 0 });
  assert.deepEqual(draws.vector('all').map(mean), [9, 1, 3, 5, 1, 5, 14, 14, 19]);
});

const births = [6, 3, 0, 9, 4];
const women = [40, 25, 10, 60, 45];
const oneRate = bayesModel((m) => {
  const rate = m.parameter('rate', { lower: 0 });
  m.gamma(rate, 12, 100);
  m.poisson(births, rate.times(women));
});

test('a Poisson rate has its gamma posterior, and its exact leave-one-out densities', async () => {
  const [shape, rate] = [12 + sum(births), 100 + sum(women)];
  const posterior = await sample(oneRate);
  assertMean(posterior.chains('rate'), shape / rate);
  assertMean(squared(posterior.chains('rate')), (shape * (shape + 1)) / rate ** 2);
  const loo = oneRate.loo(posterior);
  oneRate.logLikelihoods(posterior).forEach((terms, i) => {
    const [count, a, b] = [births[i], shape - births[i], rate - women[i]];
    const exact =
      logGamma(shape) -
      logGamma(a) -
      logGamma(count + 1) +
      a * Math.log(b / rate) +
      count * Math.log(women[i] / rate);
    const weights = diagnose([terms.map((term) => Math.exp(-term))]);
    assertClose(loo.points[i].elpd, exact, (4 * weights.mcseMean) / weights.mean);
  });
});

test('the prior alone ignores the data, and its replicates are the prior predictive', async () => {
  const prior = await sample(oneRate, { priorOnly: true });
  assertMean(prior.chains('rate'), 0.12);
  const first = [Float64Array.from(oneRate.replicates(prior), (set) => set[0])];
  assertMean(first, 4.8);
  assertMean(squared(first), 4.8 + 4.8 ** 2 * (1 + 1 / 12));
  assert.match(String(prior.toTable()), /Prior/);
  assert.throws(() => oneRate.loo(prior), inputError(/draws from the prior/));
});

test('replicates of each distribution have its first two moments', async () => {
  const model = bayesModel((m) => {
    m.parameter('unused', { lower: 0, upper: 1 });
    m.normal(0, 1, 2);
    m.halfNormal(1, 2);
    m.gamma(1, 3, 2);
    m.negativeBinomial(1, 4, 2);
  });
  const sets = model.replicates(await sample(model));
  [
    [1, 5],
    [2 * Math.sqrt(2 / Math.PI), 4],
    [1.5, 3],
    [4, 28],
  ].forEach(([first, second], k) => {
    const values = [Float64Array.from(sets, (set) => set[k])];
    assertMean(values, first);
    assertMean(squared(values), second);
  });
});

test('bounds keep the stated density, and a constant derived quantity is no failure', async () => {
  const model = bayesModel((m) => {
    const uniform = m.parameter('uniform', { lower: 2, upper: 5, start: 4 });
    m.derived('pair', m.join(0, uniform), ['reference', 'other']);
    m.normal(m.parameter('negative', { upper: 0 }), 0, 1);
  });
  const draws = await sample(model);
  assertMean(draws.chains('pair[other]'), 3.5);
  assertMean(squared(draws.chains('uniform')), 13);
  assertMean(draws.chains('negative'), -Math.sqrt(2 / Math.PI));
  assert.equal(draws.convergence().converged, true);
});

test('the eight schools agree with quadrature, and diverge when centred', async (t) => {
  const warn = t.mock.method(host, 'onWarning', () => {});
  const effects = [28, 8, -3, 7, -1, 1, 18, 12];
  const errors = [15, 10, 16, 11, 9, 11, 10, 18];
  const schools = (centred) =>
    bayesModel((m) => {
      const mu = m.parameter('mu');
      const tau = m.parameter('tau', { lower: 0 });
      const raw = m.vector('raw', 8);
      m.normal(mu, 0, 5);
      m.halfNormal(tau, 5);
      m.normal(raw, centred ? mu : 0, centred ? tau : 1);
      m.normal(effects, m.derived('theta', centred ? raw : raw.times(tau).plus(mu)), errors);
    });
  // Given τ, the model is normal, so μ and θ integrate out.
  const grid = range(0, 2999).map((i) => {
    const tau = (i + 0.5) / 100;
    const weights = errors.map((error) => 1 / (error ** 2 + tau ** 2));
    const precision = sum(weights) + 1 / 25;
    const mu = sum(weights.map((weight, j) => weight * effects[j])) / precision;
    const misfit = sum(weights.map((weight, j) => weight * effects[j] ** 2 - Math.log(weight)));
    const mass = Math.exp(
      -(misfit - precision * mu ** 2 + Math.log(precision) + tau ** 2 / 25) / 2,
    );
    return { mass, tau, mu, 'theta[0]': mu + tau ** 2 * weights[0] * (effects[0] - mu) };
  });
  const posterior = await sample(schools(false), { targetAcceptance: 0.95 });
  for (const name of ['mu', 'tau', 'theta[0]']) {
    const exact = sum(grid.map((at) => at.mass * at[name])) / sum(grid.map((at) => at.mass));
    assertMean(posterior.chains(name), exact, name);
  }
  assert.equal(warn.mock.callCount(), 0);
  assert.match((await sample(schools(true))).warnings().join(), /diverged.*reparameterise/);
});

test('a faulty model is refused with its cause and place', async () => {
  let foreign;
  bayesModel((m) => (foreign = m.parameter('foreign')));
  const faults = [
    [(m, x) => x.plus([1, 2]), /plus\(\) got vectors of 3 and 2 values/],
    [(m, x) => m.poisson([1, 2], x.exp()), /Statement 1 \(poisson\) got vectors of 2 and 3/],
    [(m, x) => m.poisson(1, x.exp()), /one observation and 3/],
    [(m, x) => m.poisson([1, NaN, 2], x.exp()), /NaN at position 1/],
    [(m, x) => m.poisson([1, 2, -1], x.exp()), /count of -1 at position 2/],
    [(m, x) => m.poisson(x, 1), /observed counts first/],
    [(m, x) => m.normal(x, 0, 0), /sd of 0/],
    [(m, x) => m.normal(x, 0), /no values/],
    [(m, x) => m.normal(1, 0, x), /"x" as its sd.*lower: 0/],
    [(m, x) => m.halfNormal(x, 1), /lower: 0/],
    [(m, x) => m.normal([x, x], 0, 1), /join\(\)/],
    [(m, x) => m.normal(x, m.data([1, 0, 1]).log(), 1), /-Infinity at position 1/],
    [(m, x) => x + 1, /x\.plus\(1\)/],
    [(m, x) => x.at([0, 3]), /at\(\) is 3.*0 to 2/],
    [(m, x) => x.sum().differences(), /single number/],
    [(m, x) => x.weightedSums([[1, 2]]), /rows of 3 weights/],
    [(m, x) => m.derived('x', x), /"x" is declared twice/],
    [(m, x) => m.derived('y', x, [1, 2]), /3 entries/],
    [(m) => m.vector('y', [1, 1]), /label of its own/],
    [(m) => m.vector('y', 0), /length of "y" is 0/],
    [(m) => m.parameter('y', { lower: 1, upper: 1 }), /lower below upper/],
    [(m) => m.parameter('y', { lower: 1, start: 1 }), /"y" cannot begin/],
    [(m) => m.vector('y', 2, { start: [1] }), /"y" cannot begin/],
    [(m, x) => m.normal(x, foreign, 1), /another model/],
    [() => {}, /"x" has no prior/],
    [(m, x) => m.normal(x.minus(9).log(), 0, 1), /Statement 1 \(normal\).*NaN at position 0/],
    [(m, x) => m.normal(x.times(0).pow(0.5), 0, 1), /no finite gradient/],
  ];
  for (const [define, message] of faults) {
    const run = async () => sample(bayesModel((m) => define(m, m.vector('x', 3))));
    await assert.rejects(run, inputError(message));
  }
  assert.throws(() => bayesModel(() => {}), inputError(/no parameters/));
  const flat = bayesModel((m) => m.logLikelihood(m.parameter('x').pow(2).times(-1)));
  const draws = await sample(flat);
  await assert.rejects(sample(flat, { priorOnly: true }), inputError(/"x" has no prior:/));
  assert.throws(() => flat.replicates(draws), inputError(/names no distribution/));
  assert.throws(() => oneRate.loo(draws), inputError(/not draws of this model/));
  const density = { start: { x: 0 }, logDensity: ([x]) => -x * x };
  await assert.rejects(sample(density, { priorOnly: true }), inputError(/bayesModel/));
});
