import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import fc from 'fast-check';
import {
  skewNormalDensity,
  skewNormalMoments,
  skewNormalWithMoments,
} from '#lib/statistics/distributions/skew-normal.js';
import { assertClose, inputError } from '../support/assert.js';

const cases = JSON.parse(readFileSync(new URL('fixtures/skew-normal.json', import.meta.url)));

test("the density and the moments match R's sn", () => {
  for (const { curve, y, density, moments } of cases) {
    y.forEach((age, i) => assertClose(skewNormalDensity(age, curve) / density[i], 1, 1e-12));
    assertClose(Object.values(skewNormalMoments(curve)), Object.values(moments), 1e-12);
  }
});

test('the moments lead back to the parameters', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(between(10, 50), between(1, 12), between(-20, 20), (...values) => {
    const [location, scale, skewness] = values;
    const back = skewNormalWithMoments(skewNormalMoments({ location, scale, skewness }));
    assertClose([back.location, back.scale, back.skewness], values, 1e-8);
  });
  fc.assert(property, { seed: 1 });
});

test('moments that no skew-normal has are refused', () => {
  assert.throws(
    () => skewNormalWithMoments({ mean: 25, variance: 30, momentSkewness: 1 }),
    inputError(/within ±0.995/),
  );
});
