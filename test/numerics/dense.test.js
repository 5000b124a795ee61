import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { inverse, Matrix, solve } from 'ml-matrix';
import { factorOf, inverseOf, solveNormalEquations, symmetric } from '#lib/numerics/dense.js';
import { Random } from '#lib/numerics/random.js';
import { assertClose } from '../support/assert.js';

test('inverses and ridge solutions are those of ml-matrix', () => {
  const property = fc.property(fc.integer({ min: 1, max: 8 }), fc.nat(1000), (size, seed) => {
    const random = new Random(seed);
    const design = Matrix.random(size + 3, size, { random: () => random.normal() });
    const products = design.transpose().mmul(design);
    const entry = (i, j) => products.get(i, j);
    const [ours, theirs] = [inverseOf(size, entry), inverse(products)];
    for (let i = 0; i < size; i++)
      for (let j = 0; j <= i; j++) assertClose(ours.get(i, j), theirs.get(i, j), 1e-8);

    const right = Array.from({ length: size }, () => random.normal());
    const penalised = Matrix.add(products, Matrix.diag(right.map((_, i) => i)));
    const expected = solve(penalised, Matrix.columnVector(right)).to1DArray();
    solveNormalEquations(symmetric(size, entry), right, (i) => i).forEach((value, i) =>
      assertClose(value, expected[i], 1e-8),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test('a matrix that is not positive definite has no factor and no inverse', () => {
  const entry = (i, j) => (i === j ? 1 : 2);
  assert.equal(factorOf(symmetric(2, entry)), undefined);
  assert.equal(inverseOf(2, entry), undefined);
});
