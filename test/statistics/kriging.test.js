import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { inverse, Matrix } from 'ml-matrix';
import { Random } from '#lib/numerics/random.js';
import { dot, mean, range, sum, variance } from '#lib/numerics/vectors.js';
import {
  fitGneiting,
  gneitingVariogram,
  krigeAhead,
  krigeLeavingOneOut,
  sampleVariogram,
} from '#lib/statistics/index.js';
import { assertClose, inputError } from '../support/assert.js';
import { readFixture } from '../support/fixtures.js';

const fromGstat = readFixture(import.meta.url, 'kriging.json');

const model = { nugget: 0.2, sill: 9, a: 0.05, c: 0.1, alpha: 0.8, tau: 1, gamma: 0.9, beta: 0.7 };
const cellsOf = (field) => field.flatMap((row, t) => Array.from(row, (z, s) => ({ s, t, z })));

/** Ordinary kriging of a sum of cells from the textbook equations, with a Lagrange multiplier. */
function denseKriging(cells, parameters, targets) {
  const gamma = (p, q) => gneitingVariogram(parameters, p.s - q.s, p.t - q.t);
  const toTargets = (cell) => sum(targets.map((target) => gamma(cell, target)));
  const system = cells.map((p) => [...cells.map((q) => gamma(p, q)), 1]);
  system.push([...cells.map(() => 1), 0]);
  const right = [...cells.map(toTargets), targets.length];
  const weights = inverse(system).mmul(Matrix.columnVector(right)).to1DArray();
  return {
    mean: sum(cells.map(({ z }, i) => z * weights[i])),
    variance: dot(weights, right) - sum(targets.map(toTargets)),
  };
}

test("the variogram is Gneiting's formula", () => {
  const psi = 0.05 * 3 ** 1.6 + 1;
  const expected = 0.2 + 9 * (1 - Math.exp((-0.1 * 2 ** 1.8) / psi ** 0.63) / psi);
  assertClose(gneitingVariogram(model, -2, 3), expected, 1e-12);
  assert.equal(gneitingVariogram(model, 0, 0), 0);
});

test('the sample variogram matches gstat', () => {
  const numbers = (sample) => sample.map((p) => [p.spaceLag, p.timeLag, p.pairs, p.value]);
  const sample = sampleVariogram(fromGstat.field, { space: 3, time: 4 });
  assertClose(numbers(sample), numbers(fromGstat.sample), 1e-9);
});

test('fitGneiting recovers a variogram, in any units', () => {
  for (const unit of [1e-8, 1e4]) {
    const truth = { ...model, nugget: 0.2 * unit, sill: 9 * unit };
    const sample = sampleVariogram(fromGstat.field, { space: 6, time: 8 }).map((point) => ({
      ...point,
      value: gneitingVariogram(truth, point.spaceLag, point.timeLag),
    }));
    const { parameters, converged } = fitGneiting(sample, { tau: 1 });
    assert.ok(converged);
    for (const key of Object.keys(truth)) assertClose(parameters[key] / truth[key], 1, 1e-4, key);
  }
});

test('kriging matches gstat, in the Gaussian limit', () => {
  const tau = 1e9;
  const gaussian = { nugget: 0.1, sill: 2, a: 1 / 36 / tau, c: 1 / 9, tau };
  Object.assign(gaussian, { alpha: 1, gamma: 1, beta: 0 });
  const kriged = krigeAhead(fromGstat.field, gaussian, 3);
  assertClose(kriged.mean, fromGstat.mean, 1e-7);
  assertClose(kriged.sd(), fromGstat.sd, 1e-7);
  assertClose(krigeLeavingOneOut(fromGstat.field, gaussian), fromGstat.leftOut, 1e-7);
});

test('kriging matches a dense solve on grids of any shape', () => {
  const share = fc.integer({ min: 1, max: 10 }).map((tenths) => tenths / 10);
  const shape = fc.record({ a: share, c: share, alpha: share, gamma: share, beta: share });
  const sizes = [fc.integer({ min: 1, max: 6 }), fc.integer({ min: 2, max: 6 })];
  const property = fc.property(shape, ...sizes, fc.nat(99), (given, width, length, seed) => {
    const parameters = { ...model, ...given };
    const random = new Random(seed);
    const field = range(1, length).map(() => random.normals(width));
    const cells = cellsOf(field);
    const [s, h, t] = [width, 3, length].map((count) => random.integer(count));

    const ahead = denseKriging(cells, parameters, [{ s, t: length + h }]);
    const kriged = krigeAhead(field, parameters, 3);
    assertClose([kriged.mean[h][s], kriged.sd()[h][s] ** 2], [ahead.mean, ahead.variance], 1e-9);
    const others = cells.filter((cell) => cell.s !== s || cell.t !== t);
    const leftOut = denseKriging(others, parameters, [{ s, t }]);
    assertClose(krigeLeavingOneOut(field, parameters)[t][s], leftOut.mean, 1e-9);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test('draws have the joint distribution that a dense solve gives', () => {
  const targets = [0, 1, 2].flatMap((h) => [h, 4].map((s) => ({ s, t: 9 + h })));
  const expected = denseKriging(cellsOf(fromGstat.field), model, targets);
  const kriged = krigeAhead(fromGstat.field, model, 3);
  const random = new Random(1);
  const count = 8000;
  const totals = range(1, count).map(() => {
    const rows = kriged.draw(random);
    return sum(targets.map(({ s, t }) => rows[t - 9][s]));
  });
  assertClose(mean(totals), expected.mean, 4 * Math.sqrt(expected.variance / count));
  assertClose(variance(totals) / expected.variance, 1, 4 * Math.sqrt(2 / count));
});

test('bad fields and variograms are refused', () => {
  assert.throws(() => krigeAhead([[1, 2], [3]], model, 1), inputError(/ragged/));
  assert.throws(() => krigeAhead([[1], [NaN]], model, 1), inputError(/Row 1 .* NaN/));
  assert.throws(() => krigeAhead([[1]], { ...model, beta: 2 }, 1), inputError(/beta in/));
  const flat = sampleVariogram([[1], [1]], { space: 1, time: 1 });
  assert.throws(() => fitGneiting(flat), inputError(/is zero/));
});
