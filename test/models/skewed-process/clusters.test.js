import assert from 'node:assert/strict';
import { test } from 'node:test';
import { clusterAgePatterns, logGamma, Random, range, sum } from 'lexis-lab';
import { diagnose } from '#lib/mcmc/diagnostics.js';
import { Partition, SCATTER_PRIOR } from '#lib/models/skewed-process/clusters/partition.js';
import { assertClose, inputError } from '../../support/assert.js';
import { brief, quiet, skewedSurface } from './support.js';

const early = () => ({ location: 20, scale: 7, skewness: 3 });
const postponing = (year) => ({ location: 28 + 0.2 * (year - 1990), scale: 6, skewness: -1 });
const population = (name, curveIn, seed, firstYear = 1995) =>
  skewedSurface(curveIn, { population: name, women: 20_000, seed, firstYear });
const surfaces = [
  ...range(1, 5).map((i) => population(`LATE${i}`, postponing, i)),
  ...range(1, 5).map((i) => population(`EARLY${i}`, early, 10 + i)),
  population('SHORT', early, 20, 2005),
];

test('partitions of three points have their exact probabilities', () => {
  const points = [-1, -0.6, 1.2];
  const concentration = 0.7;
  // A group's density is normal, with covariance scatter·I + 11′.
  const groupWeight = (values, scatter) => {
    const n = values.length;
    const squares = (sum(values.map((x) => x * x)) - sum(values) ** 2 / (scatter + n)) / scatter;
    const prior = concentration * Math.exp(logGamma(n));
    return (prior * Math.exp(-squares / 2)) / Math.sqrt(scatter ** (n - 1) * (scatter + n));
  };
  const partitions = ['012', '01|2', '02|1', '12|0', '0|1|2'];
  const weights = partitions.map((text) => {
    const groups = text.split('|').map((group) => [...group].map((i) => points[i]));
    const atScatter = (scatter) =>
      groups.reduce((weight, group) => weight * groupWeight(group, scatter), 1) *
      scatter ** (-SCATTER_PRIOR.shape - 1) *
      Math.exp(-SCATTER_PRIOR.rate / scatter);
    return sum(range(1, 4000).map((step) => atScatter(step / 200)));
  });
  const partition = new Partition(
    points.map((x) => [x]),
    concentration,
    new Random(1),
  );
  const together = range(1, 30_000).map(() => {
    partition.relabel();
    partition.updateScatter();
    return +(partition.labels[0] === partition.labels[1]);
  });
  const { mean, mcseMean } = diagnose([together]);
  assertClose(mean, (weights[0] + weights[1]) / sum(weights), 4 * mcseMean);
});

test('two kinds of population are told apart, and their curves recovered', async () => {
  const result = await clusterAgePatterns(surfaces, { ...quiet, draws: 400 });
  const names = result.clusters.map(({ members }) => members.map((each) => each.population));
  assert.deepEqual(
    names,
    ['EARLY', 'LATE'].map((kind) => range(1, 5).map((i) => kind + i)),
  );
  assert.deepEqual(result.warnings, []);
  assert.ok(result.together('LATE1', 'LATE2') > 0.5 && result.together('LATE1', 'EARLY1') < 0.05);
  const middle = result.years.indexOf(2002);
  assertClose(result.clusters[1].curves[middle].location, postponing(2002).location + 0.5, 0.5);
  assert.match(String(result), /Left out .*SHORT/);
  assert.throws(() => result.together('LATE1', 'SHORT'), inputError(/SHORT was not clustered/));
});

test('what cannot be clustered is refused', async () => {
  const refuses = (given, options, pattern) =>
    assert.rejects(clusterAgePatterns(given, { ...brief, ...options }), inputError(pattern));
  await refuses(surfaces.slice(0, 2), {}, /needs 3 populations/);
  await refuses([], {}, /share fewer than 5 years/);
  await refuses([...surfaces, surfaces[0]], {}, /LATE1 is there twice/);
  await refuses(surfaces, { years: [2000, 2001] }, /The last year is 2001/);
  await refuses(surfaces, { concentration: 0 }, /concentration is 0/);
});
