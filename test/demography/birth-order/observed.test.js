import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { fitFromBytes, fitToBytes, freeze, load, range, sum, Surface } from 'lexis-lab';
import { byOrder } from '#lib/demography/birth-order/index.js';
import { assertClose, inputError } from '../../support/assert.js';
import { needsData, realFile } from '../../support/real-data.js';
import { QUANTA, shifting } from './made-up.js';

test('the adjusted TFR is the quantum of schedules that shift at a known pace', () => {
  for (const pace of [-0.1, 0, 0.15]) {
    const orders = byOrder(shifting({ pace }));
    assertClose(orders.tfr(1).at(1990), QUANTA[0] * (1 - pace), 1e-5);
    assertClose(orders.meanAge(2).at(2000), 28.5 + 10 * pace, 1e-4);
    assertClose(orders.adjustedTfr().at(1990), sum(QUANTA), 1e-4);
    assert.deepEqual(orders.adjustedTfr().index, range(1971, 2009));
  }
});

test("cohorts' childlessness and progression do not depend on the pace", () => {
  const orders = byOrder(shifting({ pace: 0.15 }));
  assert.deepEqual(
    [orders.childless().axis, orders.childless().index],
    ['cohort', range(1955, 1966)],
  );
  assertClose(orders.childless().at(1960), 1 - QUANTA[0], 1e-3);
  for (const order of [1, 2, 3, 4])
    assertClose(
      orders.progression(order).at(1960),
      QUANTA[order - 1] / (QUANTA[order - 2] ?? 1),
      1e-3,
    );
});

test('years without orders hide only the measures that need them', () => {
  const whole = shifting();
  const orders = whole.orders.map((grid) => grid.slice().fill(NaN, 0, whole.index(1975, 12)));
  const late = byOrder(new Surface({ ...whole.toData(), orders }));
  assert.deepEqual(late.tfr(1).index, range(1975, 2010));
  assert.equal(late.adjustedTfr().index[0], 1976);
  assert.deepEqual(late.childless().index, range(1960, 1966));
});

test('a last order below the fifth is named as open', () => {
  const orders = byOrder(shifting({ count: 3 }));
  assert.deepEqual([orders.tfr(2).measure, orders.tfr(3).measure], ['tfr2', 'tfr3p']);
  assert.match(orders.meanAge(3).toTable().caption, /^Mean age at third and later births/);
});

test('orders are scaled to the rates, and survive cropping and saving', async () => {
  const whole = shifting();
  const doubled = new Surface({ ...whole.toData(), rates: whole.rates.map((rate) => 2 * rate) });
  assertClose(byOrder(doubled).tfr(1).at(1990), 2 * QUANTA[0], 1e-5);
  const part = whole.since(1980).until(2000).withAges(15, 44);
  assert.equal(part.orders[2][part.index(1990, 30)], whole.orders[2][whole.index(1990, 30)]);
  const opened = await fitFromBytes(await fitToBytes(await freeze().fit(part)));
  assert.deepEqual(opened.surface.orders, part.orders);
  assert.ok(!('orders' in new Surface({ ...whole.toData(), orders: undefined }).toData()));
});

test('impossible requests are refused', () => {
  const whole = shifting();
  const withOrders = (orders) => new Surface({ ...whole.toData(), orders });
  const refusals = [
    [() => byOrder(withOrders(undefined)), /XYZ in given in code has no births by order.*byOrder/],
    [() => byOrder({}), /those of a Surface/],
    [() => byOrder(whole).tfr(0), /order is 0.*from 1 to 5/],
    [() => byOrder(whole).progression(5), /order is 5.*from 1 to 4/],
    [() => byOrder(whole.withAges(20, 40)).childless(), /only ages 20–40/],
    [() => withOrders([whole.rates]), /1 grids by birth order: give 2 to 5/],
    [() => withOrders([whole.rates, [1]]), /1 cells of rate by order/],
  ];
  for (const [call, message] of refusals) assert.throws(call, inputError(message));
});

/** The rows of one of the HFD's summary tables that have numbers, without their codes. */
function hfdRows(name, code = '') {
  return readFileSync(realFile(`hfd-order/${name}`), 'utf8')
    .split('\n')
    .slice(3)
    .filter((line) => line.startsWith(code))
    .map((line) => line.slice(code.length).trim().split(/\s+/).map(Number))
    .filter((row) => row[1] > 0);
}

test("the measures are the HFD's own", needsData('hfd-order'), async () => {
  for (const code of ['DEUTNP', 'DEUTE']) {
    const orders = byOrder(await load(realFile(`hfd-order/${code}asfrRRbo.txt`)));
    for (const order of range(1, 5)) {
      const [tfr, meanAge] = [orders.tfr(order), orders.meanAge(order)];
      for (const row of hfdRows(`${code}tfrRRbo.txt`))
        assertClose(tfr.at(row[0]), row[order + 1], 0.001);
      for (const row of hfdRows(`${code}mabRRbo.txt`))
        assertClose(meanAge.at(row[0]), row[order + 1], 0.03);
    }
    const adjusted = orders.adjustedTfr();
    const theirs = hfdRows(`${code}adjtfrRR.txt`);
    assert.deepEqual(
      adjusted.index,
      theirs.map(([year]) => year),
    );
    for (const [year, value] of theirs) assertClose(adjusted.at(year), value, 0.005);
  }
});

test(
  "the USA's adjusted TFR, from births, is the HFD's",
  needsData('hfd-order', 'hfd-counts'),
  async () => {
    const exposure = realFile('hfd-counts/exposRR.txt');
    const adjusted = byOrder(
      await load(realFile('hfd-order/USAbirthsRRbo.txt'), { exposure }),
    ).adjustedTfr();
    for (const [year, value] of hfdRows('adjtfrRR.txt', 'USA'))
      assertClose(adjusted.at(year), value, 0.005);
  },
);
