import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { Surface } from '#lib/demography/surface.js';
import { assertClose, inputError } from '../support/assert.js';
import { madeUpSurface } from '../support/surfaces.js';

const flat = (options) =>
  madeUpSurface({ firstAge: 15, lastAge: 49, rate: () => 0.05, ...options });

test('the TFR and the mean age of a flat schedule, in each shape', () => {
  assertClose(flat().tfr().at(1980), 1.75, 1e-12);
  assertClose(flat().meanAge().at(1980), 32.5, 1e-12);
  assertClose(flat({ shape: 'VV' }).meanAge().at(1980), 32, 1e-12);
});

test('completed fertility follows the diagonal', () => {
  const completed = flat({ rate: (year, age) => (year - age - 1900) / 1000 }).completedFertility();
  assert.deepEqual([completed.index[0], completed.index.at(-1)], [1955, 1965]);
  assertClose(completed.at(1958), 35 * 0.058, 1e-12);
});

test('a missing cell is not zero: it hides its year and its cohort', () => {
  const surface = flat({ rate: (year, age) => (year === 1990 && age === 30 ? NaN : 0.05) });
  assert.deepEqual(surface.missing(), [{ year: 1990, age: 30 }]);
  assert.ok(!surface.tfr().index.includes(1990));
  assert.ok(!surface.completedFertility().index.includes(1960));
  assert.throws(() => surface.rate(1990, 30), inputError(/no rate for 1990, age 30/));
});

test('cutting a surface keeps every cell in its place', () => {
  const whole = madeUpSurface({ women: 1000 });
  const between = (min, max) => fc.integer({ min, max });
  const property = fc.property(
    between(1970, 1990),
    between(1990, 2009),
    between(12, 30),
    (from, to, age) => {
      const part = whole.since(from).until(to).withAges(age, 60);
      assert.deepEqual(
        [part.firstYear, part.lastYear, part.firstAge, part.lastAge],
        [from, to, age, 55],
      );
      assert.equal(part.births[part.index(to, 31)], whole.births[whole.index(to, 31)]);
      assert.equal(part.rate(from, age), whole.rate(from, age));
    },
  );
  fc.assert(property, { seed: 1 });
});

test('a VH cell is known only when both of its years are', () => {
  const known = flat({ shape: 'VH' }).until(2000);
  assert.deepEqual([known.lastYear, known.jumpOff], [1999, 2000]);
});

test('bad surfaces and jump-offs are refused with their place', () => {
  const grid = { population: 'X', firstYear: 2000, firstAge: 20, lastAge: 21 };
  assert.throws(
    () => new Surface({ ...grid, rates: [0, 0, 0, -1] }),
    inputError(/-1 in 2001 at age 21/),
  );
  assert.throws(() => new Surface({ ...grid, rates: [0, 0, 0] }), inputError(/3 cells/));
  assert.throws(() => new Surface({ ...grid, births: [1, 2] }), inputError(/exposure/));
  assert.throws(() => flat().until(2030), inputError(/2030.*from 1970 to 2009/));
});
