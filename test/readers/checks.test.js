// A reading is checked against the file's own figures, and gaps are filled only where they are tiny.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { read, sum } from 'lexis-lab';
import { assertClose, inputError } from '../support/assert.js';
import {
  AGES,
  assertRead,
  births,
  joined,
  long,
  rate,
  women,
  YEARS,
  yearsAcross,
} from './tables.js';

const totalOf = (value, year) => sum(AGES.map((age) => value(year, age)));
const withOwn = (label, own, value = rate, title = []) =>
  joined([...title, ...yearsAcross({ value }), [label, ...YEARS.map(own)]]);
const tfr = (factor) => (year) => (factor(year) * totalOf(rate, year)).toFixed(3);

test("a TFR that agrees with the file's own gives no warning, per woman or per 1,000", async () => {
  for (const factor of [1, 1000]) {
    const surface = await read(
      withOwn(
        'Total fertility rate',
        tfr(() => factor),
      ),
    );
    assertRead(surface);
    assert.equal(surface.source.warnings, undefined);
  }
});

test("one year that differs from the file's own TFR is named in a warning", async () => {
  const { source } = await read(
    withOwn(
      'TFR',
      tfr((year) => (year === 2003 ? 1.1 : 1)),
    ),
  );
  assert.match(source.warnings[0], /in 2003, but "TFR" on line 37 .* in 1 of 4 years/);
});

test("a series far from the file's own TFR is refused", () =>
  assert.rejects(
    read(
      withOwn(
        'TFR',
        tfr(() => 2),
      ),
    ),
    inputError(/give a TFR of .* but "TFR" on line 37/),
  ));

test("the file's own TFR is checked where the source changes from year to year", async () => {
  const row = (year) => [
    year,
    `census ${'abcd'[year - 2001]}`,
    2 * totalOf(rate, year),
    ...AGES.map((age) => rate(year, age)),
  ];
  const table = joined([['year', 'source', 'TFR', ...AGES], ...YEARS.map(row)]);
  await assert.rejects(read(table), inputError(/but "TFR" on line/));
});

test("births may fall short of the file's total, but may not exceed it by far", async () => {
  const table = (factor) =>
    withOwn('Total', (year) => Math.round(factor * totalOf(births, year)), births, [
      ['Live births'],
    ]);
  assert.equal((await read(table(1.02))).source.warnings, undefined);
  assert.match((await read(table(1.3))).source.warnings[0], /ages add up to/);
  await assert.rejects(read(table(0.5)), inputError(/ages add up to/));
});

test('a stated unit that gives a TFR which no population has had is warned of', async () => {
  const { source } = await read(
    long('year,age,rate per 1000', (y, a) => `${y},${a},${100 * rate(y, a)}`),
  );
  assert.match(source.warnings[0], /which no whole population has had/);
});

test('fractions with no label may be counts in thousands, and a warning says so', async () => {
  const table = joined(yearsAcross({ value: (y, a) => 1000 * rate(y, a) }));
  assert.match((await read(table)).source.warnings[0], /wrong if they are counts in thousands/);
  assert.equal((await read(table, { values: 'rates' })).source.warnings, undefined);
});

test('whole numbers are rates if their age labels, or a TFR per 1,000, say so', async () => {
  const value = (y, a) => Math.round(1000 * rate(y, a));
  const label = (age) => `Births per 1000 women who are aged ${age}`;
  for (const table of [
    joined(yearsAcross({ value, label })),
    withOwn(
      'TFR',
      tfr(() => 1000),
      value,
    ),
  ]) {
    const surface = await read(table);
    assertRead(surface, (y, a) => value(y, a) / 1000);
    assert.equal(surface.source.warnings, undefined);
  }
});

test('running totals over age are refused by name', () => {
  const upTo = (year, age) =>
    sum(AGES.filter((each) => each <= age).map((each) => rate(year, each)));
  return assert.rejects(
    read(joined(yearsAcross({ value: upTo })), { per: 1 }),
    inputError(/running totals/),
  );
});

test('empty cells are filled at the oldest ages, and stay missing at the main ones', async () => {
  const without = (ages) =>
    joined(yearsAcross({ value: (y, a) => (y === 2004 && ages.includes(a) ? '' : rate(y, a)) }));
  const filled = await read(without([15, 47, 48, 49]));
  assertClose(filled.tfr().at(2004), totalOf(rate, 2004), 0.002);
  assert.equal(filled.rate(2004, 48), rate(2003, 48));
  assertRead(await read(without([30, 49])), (y, a) =>
    y === 2004 && [30, 49].includes(a) ? NaN : rate(y, a),
  );
});

test('births of one kind over all women come with a warning', async () => {
  const table = long('year,age,marital state,births', (y, a) =>
    ['married', 'single'].map((state) => `${y},${a},${state},${births(y, a) >> 1}`),
  );
  const exposure = long('year,age,women', (y, a) => `${y},${a},${women(y, a)}`);
  const { source } = await read(table, { exposure, where: { 'marital state': 'married' } });
  assert.match(source.warnings[0], /Only the births with "married"/);
});
