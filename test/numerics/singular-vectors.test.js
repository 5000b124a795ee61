import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { singularVectors } from '#lib/numerics/singular-vectors.js';
import { assertClose } from '../support/assert.js';

const first = [2 / 3, 2 / 3, 1 / 3];
const second = [2 / 3, -1 / 3, -2 / 3];
const row = (u, v) => first.map((value, i) => u * value + v * second[i]);

test('finds the vectors that a tall or a wide matrix was built from, with sums above zero', () => {
  for (const rows of [
    [row(-3, 1), row(-3, -1)],
    [row(3, 1), row(3, -1), row(2, 0), row(0, 0)],
  ]) {
    const vectors = singularVectors(rows, 2);
    assertClose(vectors[0], first, 1e-12);
    assertClose(
      vectors[1],
      second.map((value) => -value),
      1e-12,
    );
  }
});

test('gives no more vectors than the matrix has', () => {
  assert.equal(singularVectors([row(1, 2)], 3).length, 1);
});

test('one row, repeated many times, gives itself as the first vector', () => {
  const rows = fc.array(fc.integer({ min: 0, max: 8 }), {
    minLength: 20,
    maxLength: 45,
    size: 'max',
  });
  fc.assert(
    fc.property(
      rows,
      fc.integer({ min: 20, max: 60 }),
      fc.constantFrom(1, 1e-16),
      (values, times, scale) => {
        fc.pre(values.some(Boolean));
        const repeated = new Array(times).fill(values.map((value) => scale * value));
        // A decomposition that never ends can be stopped only from outside.
        const decompose = () => singularVectors(repeated, 1);
        const [vector] = runInNewContext('decompose()', { decompose }, { timeout: 20_000 });
        assertClose(
          vector,
          values.map((value) => value / Math.hypot(...values)),
          1e-12,
        );
      },
    ),
    { seed: 3, numRuns: 60, endOnFailure: true },
  );
});
