import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { BASIS } from '#lib/models/mixture/density/dispersion.js';
import { logNegativeBinomial } from '#lib/models/mixture/density/negative-binomial.js';
import { mixtureDensity } from '#lib/models/mixture/density/schedule.js';
import { assertClose, inputError } from '../../support/assert.js';
import { readFixture } from '../../support/fixtures.js';

const r = readFixture(import.meta.url, 'values.json');

/** ∫ f from age 13 to `end`, by the midpoint rule. */
function integral(f, end = 250, pieces = 20000) {
  const width = (end - 13) / pieces;
  let total = 0;
  for (let i = 0; i < pieces; i++) total += f(13 + (i + 0.5) * width) * width;
  return total;
}

test("the gamma and Weibull densities, the negative binomial and the splines match R's", () => {
  for (const family of ['gamma', 'weibull']) {
    assertClose(r.ages.map(mixtureDensity(family, r.location, r.spread)), r[family], 1e-11, family);
  }
  for (const [births, mean, phi, log] of r.counts) {
    assertClose(logNegativeBinomial(births)(mean, phi), log, 1e-9 * (1 + Math.abs(log)));
  }
  assertClose(BASIS, r.basis.flat(), 1e-12);
});

test('each location and spread means what the paper says', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(between(22, 36), between(2, 6), (location, spread) => {
    const [gamma, hadwiger, weibull] = ['gamma', 'hadwiger', 'weibull'].map((family) =>
      mixtureDensity(family, location, spread),
    );
    for (const density of [gamma, hadwiger]) {
      const mean = integral((age) => age * density(age));
      assertClose(integral(density), 1, 1e-5);
      assertClose(Math.sqrt(integral((age) => (age - mean) ** 2 * density(age))), spread, 1e-4);
    }
    assert.ok(gamma(location) > Math.max(gamma(location - 0.01), gamma(location + 0.01)));
    assertClose(
      integral((age) => age * hadwiger(age)),
      location,
      1e-4,
    );
    assertClose(
      [location, location + spread].map((end) => integral(weibull, end)),
      [0.5, 0.75],
      1e-5,
    );
  });
  fc.assert(property, { seed: 1, numRuns: 8 });
});

test('a density is 0 up to age 13, and refuses what has no meaning', () => {
  assert.deepEqual([12.5, 13].map(mixtureDensity('hadwiger', 25, 4)), [0, 0]);
  assert.throws(() => mixtureDensity('normal', 25, 4), inputError(/no density "normal"/));
  assert.throws(() => mixtureDensity('gamma', 12, 4), inputError(/an age over 13/));
});
