import { test } from 'node:test';
import gammainc from '@stdlib/math/base/special/gammainc/lib/index.js';
import betainc from '@stdlib/math/base/special/betainc/lib/index.js';
import fc from 'fast-check';
import { chiSquareCdf, studentTail } from '#lib/statistics/distributions/tails.js';
import { assertClose } from '../support/assert.js';

const degrees = fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 10, max: 300 }));
const between = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((x) => x / 100);
const RUNS = { seed: 1, numRuns: 500 };

test("Student's tail is the incomplete beta function's, however far out", () => {
  fc.assert(
    fc.property(between(-5, 25), degrees, (t, n) => {
      const half = betainc(n / (n + t * t), n / 2, 0.5) / 2;
      assertClose(studentTail(t, n) / (t < 0 ? 1 - half : half), 1, 1e-9);
    }),
    RUNS,
  );
});

test("the chi-square's distribution is the incomplete gamma function's", () => {
  fc.assert(
    fc.property(between(-1, 12), degrees, (z, n) => {
      const x = Math.max(0, n + z * Math.sqrt(2 * n));
      assertClose(chiSquareCdf(x, n), gammainc(x / 2, n / 2), 1e-11);
    }),
    RUNS,
  );
});
