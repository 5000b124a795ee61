import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { bSplines } from '#lib/numerics/splines.js';
import { range, sum } from '#lib/numerics/vectors.js';
import { assertClose } from '../support/assert.js';

test('cubic B-splines on even knots have their closed form', () => {
  assertClose(bSplines(range(0, 7), 3), [1 / 6, 4 / 6, 1 / 6, 0], 1e-15);
  assertClose(bSplines(range(0, 7), 3.5), [1 / 48, 23 / 48, 23 / 48, 1 / 48], 1e-15);
});

test('B-splines are never negative and sum to 1, with uneven and repeated knots', () => {
  const knots = [0, 0, 0, 0, 1, 2.5, 2.5, 6, 6, 6, 6];
  const property = fc.property(fc.double({ min: 0, max: 5.999, noNaN: true }), (x) => {
    const values = bSplines(knots, x);
    assert.ok(values.every((value) => value >= 0));
    assertClose(sum(values), 1, 1e-12);
  });
  fc.assert(property, { seed: 1 });
});
