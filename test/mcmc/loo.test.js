import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Loo, looPoint } from '#lib/mcmc/loo.js';
import { normalDensity } from '#lib/numerics/special.js';
import { assertClose, inputError } from '../support/assert.js';
import { readFixture } from '../support/fixtures.js';

const r = readFixture(import.meta.url, 'from-r.json').loo;
const [narrow, wide] = r.sigma.map((sigma) => {
  const logLikelihood = (y) =>
    Float64Array.from(r.mu, (mu) => Math.log(normalDensity((y - mu) / sigma) / sigma));
  return new Loo(r.y.map((y) => looPoint(logLikelihood(y), 4)));
});

test("PSIS-LOO matches R's loo, point by point and in total", () => {
  assertClose(
    narrow.points.map((point) => point.paretoK),
    r.paretoK,
    1e-8,
    'k',
  );
  assertClose(
    narrow.points.map((point) => point.elpd),
    r.elpd,
    1e-8,
    'elpd',
  );
  assertClose([narrow.looic, narrow.looicSe], r.looic, 1e-7);
  assertClose(narrow.pLoo, r.pLoo, 1e-8);
});

test("a comparison matches R's loo_compare", () => {
  const { difference, se } = narrow.compare(wide);
  assertClose([-difference / 2, se / 2], r.comparison, 1e-7);
});

test('an unreliable point is flagged until it is refitted', () => {
  assert.deepEqual(narrow.unreliable, [11]);
  assert.match(String(narrow), /WARNING: 1 of 12/);
  assert.deepEqual(new Loo(narrow.points.map((p) => ({ ...p, refitted: true }))).unreliable, []);
});

test('models of different data are not compared', () => {
  assert.throws(() => narrow.compare(new Loo(wide.points.slice(1))), inputError(/same data/));
});
