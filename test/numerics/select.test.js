import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Random } from '#lib/numerics/random.js';
import { columnQuantiles } from '#lib/numerics/select.js';
import { quantileOfSorted, range } from '#lib/numerics/vectors.js';

test('the quantiles of each column equal those of a full sort, whatever its distribution', () => {
  const random = new Random(1);
  const kinds = [
    () => random.normal(),
    () => Math.max(0, random.normal()) ** 2,
    () => Math.exp(20 * random.normal()),
    () => random.integer(3),
    () => 0.25,
    () => random.integer(2) * Number.MIN_VALUE,
  ];
  const shares = [0, 0.025, 0.5, 0.1, 0.975, 1];
  const width = 70;
  for (const count of [1, 2, 7, 1000]) {
    const matrix = new Float64Array(count * width).map((_, i) =>
      kinds[(i % width) % kinds.length](),
    );
    const expected = range(0, width - 1).flatMap((column) => {
      const ascending = matrix.filter((_, i) => i % width === column).sort();
      return shares.map((share) => quantileOfSorted(ascending, share));
    });
    assert.deepEqual([...columnQuantiles(matrix, width, shares)], expected);
  }
});
