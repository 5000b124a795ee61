import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { CholeskyDecomposition, determinant, inverse, Matrix } from 'ml-matrix';
import { BandedMatrix } from '#lib/numerics/banded.js';
import { Random } from '#lib/numerics/random.js';
import { assertClose } from '../support/assert.js';

test('banded algebra agrees with dense algebra', () => {
  const shapes = [fc.integer({ min: 1, max: 12 }), fc.nat(12), fc.nat()];
  const property = fc.property(...shapes, (size, halfWidth, seed) => {
    const random = new Random(seed);
    const banded = new BandedMatrix(size, halfWidth);
    const dense = Matrix.zeros(size, size);
    for (let i = 0; i < size; i++) {
      for (let j = Math.max(0, i - halfWidth); j <= i; j++) {
        const value = random.uniform() + (i === j ? 2 * halfWidth + 1 : -0.5);
        banded.add(i, j, value);
        dense.set(i, j, value).set(j, i, value);
      }
    }
    const x = random.normals(size);
    const times = (matrix) => matrix.mmul(Matrix.columnVector([...x])).to1DArray();
    const lower = new CholeskyDecomposition(dense).lowerTriangularMatrix;
    const factor = banded.cholesky();
    assertClose(banded.multiply(x), times(dense), 1e-10);
    assertClose(factor.solve(x.slice()), times(inverse(dense)), 1e-10);
    assertClose(factor.solveUpper(x.slice()), times(inverse(lower.transpose())), 1e-10);
    assertClose(factor.multiplyLower(x.slice()), times(lower), 1e-10);
    assertClose(factor.multiplyUpper(x.slice()), times(lower.transpose()), 1e-10);
    assertClose(factor.logDeterminant(), Math.log(determinant(dense)), 1e-10);
    const inBand = factor.inverseInBand();
    inverse(dense).apply(function (i, j) {
      if (Math.abs(i - j) <= halfWidth) assertClose(inBand.get(i, j), this.get(i, j), 1e-10);
    });
  });
  fc.assert(property, { seed: 1 });
});

test('a matrix that is not positive definite has no factor', () => {
  const matrix = new BandedMatrix(2, 1);
  matrix.addOuter([0, 1], [1, -1], 1);
  assert.throws(() => matrix.cholesky(), /not positive definite/);
});
