import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { splitGroups } from '#lib/demography/split-ages.js';
import { load, loadAll, range, sum } from 'lexis-lab';
import { assertClose } from '../support/assert.js';
import { needsData, realFile } from '../support/real-data.js';
import {
  AGES,
  births,
  fileWith,
  GROUPS,
  joined,
  long,
  rate,
  women,
  YEARS,
  yearsAcross,
} from '../readers/tables.js';

const inGroup = (of, year, from) => sum(range(from, from + 4).map((age) => of(year, age)));
const grouped = (of, year) =>
  GROUPS.map((from) => ({ from, to: from + 4, total: inGroup(of, year, from) }));

test('the curves that the penalty leaves alone are recovered', () => {
  const logNormal = (_, age) => Math.exp(-0.5 * (Math.log((age + 0.5 - 13) / 14) / 0.45) ** 2);
  const normal = (_, age) => Math.exp(-0.5 * ((age - 30) / 12) ** 2);
  for (const [curve, areWomen] of [
    [logNormal, false],
    [normal, true],
  ]) {
    const split = splitGroups(grouped(curve, 0), areWomen);
    assertClose(
      AGES.map((age) => split.get(age)),
      AGES.map((age) => curve(0, age)),
      1e-4,
    );
  }
});

test('any groups keep their totals, with no negative age', () => {
  const totals = fc.array(
    fc.oneof(fc.constant(0), fc.double({ min: 1e-6, max: 1e7, noNaN: true })),
    { minLength: 3, maxLength: 9 },
  );
  const property = fc.property(totals, fc.integer({ min: 1, max: 10 }), (values, width) => {
    const groups = values.map((total, i) => ({
      from: 10 + width * i,
      to: 9 + width * (i + 1),
      total,
    }));
    const split = splitGroups(groups);
    assert.ok([...split.values()].every((value) => value >= 0));
    for (const { from, to, total } of groups)
      assertClose(sum(range(from, to).map((age) => split.get(age))), total, 1e-12 * total);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

const LABELS = {
  ranges: (from) => `${from}-${from + 4}`,
  'open ends': (from) => ({ 15: 'under 20', 45: '45 and over' })[from] ?? `${from} to ${from + 4}`,
  'touching ranges': (from) => `${from} tot ${from + 5} jaar`,
  'first ages': String,
  midpoints: (from) => from + 2.5,
};

for (const [name, label] of Object.entries(LABELS)) {
  test(`five-year rates labelled by ${name} are split and marked`, async (t) => {
    const table = yearsAcross({
      ages: GROUPS,
      label,
      value: (year, from) => inGroup(rate, year, from) / 5,
    });
    const surface = await load(fileWith(t, joined(table)));
    assert.deepEqual(surface.ages, AGES);
    assert.match(surface.label, /split from age groups/);
    for (const year of YEARS) {
      assertClose(surface.schedule(year), [...splitGroups(grouped(rate, year)).values()], 1e-9);
      assertClose(
        inGroup((y, a) => surface.rate(y, a), year, 25),
        inGroup(rate, year, 25),
        1e-12,
      );
    }
  });
}

test('grouped births and women keep their totals', async (t) => {
  const table = long(
    'year,age,births,women',
    (y, a) => `${y},${a}-${a + 4},${inGroup(births, y, a)},${inGroup(women, y, a)}`,
    { ages: GROUPS },
  );
  const surface = await load(fileWith(t, table));
  for (const [grid, of] of [
    ['births', births],
    ['exposure', women],
  ]) {
    for (const from of GROUPS)
      assertClose(
        inGroup((y, a) => surface[grid][surface.index(y, a)], 2002, from),
        inGroup(of, 2002, from),
        1e-6,
      );
  }
});

test(
  "the HFD's rates, grouped and split, come back far closer than flat groups",
  needsData('asfrRR.txt'),
  async (t) => {
    let [error, flatError, count] = [0, 0, 0];
    for (const surface of await loadAll(realFile('asfrRR.txt'))) {
      for (const year of surface.years) {
        const groups = grouped((y, a) => surface.rate(y, a), year);
        for (const [age, value] of splitGroups(groups)) {
          error += (value - surface.rate(year, age)) ** 2;
          flatError +=
            (groups[Math.floor((age - 15) / 5)].total / 5 - surface.rate(year, age)) ** 2;
          count++;
        }
      }
    }
    t.diagnostic(
      `${count / AGES.length} schedules: RMSE ${Math.sqrt(error / count)}, against ${Math.sqrt(flatError / count)} for flat groups`,
    );
    assert.ok(Math.sqrt(error / flatError) < 0.25);
  },
);
