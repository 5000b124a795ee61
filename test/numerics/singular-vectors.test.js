import assert from 'node:assert/strict';
import { test } from 'node:test';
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
