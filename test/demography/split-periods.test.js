import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { loadAll, mean, range } from 'lexis-lab';
import { splitPeriods } from '#lib/demography/split-periods.js';
import { assertClose } from '../support/assert.js';
import { needsData, realFile } from '../support/real-data.js';

const periodsOf = (values, first = 1950) =>
  values.map((value, i) => ({ from: first + 5 * i, to: first + 5 * i + 4, value }));

test('each period keeps its mean, and no year is negative', () => {
  const rates = fc.array(
    fc.integer({ min: 0, max: 400 }).map((rate) => rate / 1000),
    { minLength: 1 },
  );
  fc.assert(
    fc.property(rates, (values) => {
      const years = splitPeriods(periodsOf(values));
      for (const { from, to, value } of periodsOf(values))
        assertClose(mean(range(from, to).map((year) => years.get(year))), value, 1e-12);
      assert.ok([...years.values()].every((value) => value >= 0));
    }),
    { seed: 5 },
  );
});

test('rates whose square roots lie on a line are recovered', () => {
  const rate = (year) => (0.5 - 0.006 * (year - 1950)) ** 2;
  const means = range(0, 7).map((i) => mean(range(1950 + 5 * i, 1954 + 5 * i).map(rate)));
  for (const [year, value] of splitPeriods(periodsOf(means))) assertClose(value, rate(year), 1e-9);
});

test('real rates come back closer than flat periods do', needsData('asfrRR.txt'), async (t) => {
  const [split, flat] = [[], []];
  for (const surface of await loadAll(realFile('asfrRR.txt'))) {
    for (const age of range(15, 49)) {
      const rate = (year) => surface.rate(year, age);
      const starts = range(0, Math.floor(surface.years.length / 5) - 1).map(
        (i) => surface.firstYear + 5 * i,
      );
      const means = starts.map((from) => mean(range(from, from + 4).map(rate)));
      if (!means.every(Number.isFinite)) continue;
      for (const [year, value] of splitPeriods(periodsOf(means, surface.firstYear))) {
        split.push((value - rate(year)) ** 2);
        flat.push((means[Math.floor((year - surface.firstYear) / 5)] - rate(year)) ** 2);
      }
    }
  }
  const [ours, theirs] = [split, flat].map((squares) => Math.sqrt(mean(squares)));
  t.diagnostic(
    `RMSE ${ours.toFixed(4)}, and ${theirs.toFixed(4)} flat, over ${split.length} rates`,
  );
  assert.ok(ours < 0.8 * theirs);
});
