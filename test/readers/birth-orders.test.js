import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gunzipSync } from 'node:zlib';
import { load, range, read, sum } from 'lexis-lab';
import { describeSurface } from '#lib/reports/describe-surface.js';
import { BY_ORDER, PARAMETERS, simulateByOrder } from '../../scripts/make-stand-ins.js';
import { assertClose, inputError } from '../support/assert.js';
import {
  AGES,
  folderWith,
  GROUPS,
  joined,
  long,
  rate,
  withEnvironment,
  women,
  YEARS,
} from './tables.js';

/** Whole births of orders 1 to 7, of which the higher ones come later. */
const counts = (year, age) =>
  range(0, 6).map((k) =>
    Math.round(rate(year, age) * women(year, age) * 0.5 ** (k + 1) * ((age - 14) / 16) ** (k / 2)),
  );
const upTo = (top, year, age) => [
  ...counts(year, age).slice(0, top - 1),
  sum(counts(year, age).slice(top - 1)),
];
const all = (year, age) => sum(counts(year, age));
const perWoman = (values, year, age) => values.map((value) => value / women(year, age));

/** A row for each year and age, with the women first. */
const wide = (headings, cells, options) =>
  long(
    `year,age,women,${headings}`,
    (y, a) => [[y, a, women(y, a), ...cells(y, a)].join()],
    options,
  );

/** A row for each year, age and order. */
const stacked = (labels, cells) =>
  long('year,age,birth order,rate', (y, a) =>
    perWoman(cells(y, a), y, a).map((value, i) => [y, a, labels[i], value].join()),
  );

function assertOrders(surface, top, years = YEARS) {
  assert.equal(surface.orders?.length, top, surface.source.notes.join(' '));
  for (const year of surface.years) {
    for (const age of AGES) {
      const found = surface.orders.map((grid) => grid[surface.index(year, age)]);
      assertClose(surface.rate(year, age), all(year, age) / women(year, age), 1e-12);
      if (!years.includes(year)) assert.ok(found.every(Number.isNaN), `${year} has no orders`);
      else
        perWoman(upTo(top, year, age), year, age).forEach((value, k) =>
          assertClose(found[k], value, 1e-12),
        );
    }
  }
}

const withTotal = (top) => (y, a) => [all(y, a), ...upTo(top, y, a)];
const TABLES = {
  'a column for each order': [5, wide('Total,B1,B2,B3,B4,B5p', withTotal(5))],
  'columns without a total': [4, wide('births1,births2,births3,births4+', (y, a) => upTo(4, y, a))],
  'columns called order': [3, wide('order 1,order 2,order 3+', (y, a) => upTo(3, y, a))],
  'columns in words': [3, wide('births,first births,second births,third or later', withTotal(3))],
  'numbered columns': [3, wide('births,1,2,3+', withTotal(3))],
  'orders beyond the fifth': [5, wide('births,1st,2nd,3rd,4th,5th,6th,7th and over', withTotal(7))],
  'higher orders left to the total': [
    3,
    wide('births,b1,b2', (y, a) => withTotal(3)(y, a).slice(0, 3)),
  ],
  'orders beyond the fifth left to the total': [
    5,
    wide('births,b1,b2,b3,b4,b5', (y, a) => withTotal(6)(y, a).slice(0, 6)),
  ],
  'a last order without its plus': [4, wide('births,b1,b2,b3,b4', withTotal(4))],
  'dashes for nil': [
    5,
    wide('births,b1,b2,b3,b4,b5p', (y, a) => withTotal(5)(y, a).map((n, k) => n || (k ? '-' : 0))),
  ],
  'a column of orders': [5, stacked(['total', 1, 2, 3, 4, '5+'], withTotal(5))],
  'a column of orders without a total': [3, stacked([1, 2, '3 or more'], (y, a) => upTo(3, y, a))],
  'groups of orders that overlap': [
    5,
    stacked(['TOTAL', 1, 2, 3, 4, 'GE5', 'GE4'], (y, a) => [
      ...withTotal(5)(y, a),
      upTo(4, y, a)[3],
    ]),
  ],
  'years across': [
    3,
    joined([
      ['age', 'birth order', ...YEARS],
      ...AGES.flatMap((a) =>
        ['All', '1', '2', '3+'].map((label, i) => [
          a,
          label,
          ...YEARS.map((y) => withTotal(3)(y, a)[i] / women(y, a)),
        ]),
      ),
    ]),
  ],
};

for (const [name, [top, table]] of Object.entries(TABLES)) {
  test(`orders are kept from ${name}`, async () => assertOrders(await read(table), top));
}

test("Eurostat's births of unknown order are spread pro rata", async (t) => {
  const row = (y, a, order, value) =>
    `ESTAT:DEMO_FORDAGEC(1.0),A,NR,Y${a},${order},LT,${y},${value},`;
  const header = 'DATAFLOW,freq,unit,age,ord_brth,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG';
  const folder = folderWith(t, {
    'demo_fordagec.csv': long(header, (y, a) => [
      ...upTo(4, y, a).map((count, k) => row(y, a, k < 3 ? k + 1 : 'GE4', 4 * count)),
      row(y, a, 'UNK', all(y, a)),
      row(y, a, 'TOTAL', 5 * all(y, a)),
    ]),
    'women.csv': long('year,age,women', (y, a) => [[y, a, 5 * women(y, a)].join()]),
  });
  const surface = await load(join(folder, 'demo_fordagec.csv'), { exposure: 'women.csv' });
  assertOrders(surface, 4);
  assert.match(surface.source.notes.join(), /unknown order were spread/);
});

test('orders may start later than the total', async () => {
  const late = (y, a) => withTotal(3)(y, a).map((count, k) => (k > 0 && y < 2003 ? '.' : count));
  const surface = await read(wide('births,b1,b2,b3p', late));
  assertOrders(surface, 3, [2003, 2004]);
  assert.match(describeSurface(surface), /birth orders 1 to 3\+ in 2003–2004/);
  assert.equal(surface.until(2002).orders, undefined);
});

test('each order keeps its births in each age group that is split', async () => {
  const inGroup = (from, cells) =>
    cells(from).map((_, k) => sum(range(from, from + 4).map((a) => cells(a)[k])));
  const table = long(
    'year,age,rate,rate1,rate2,rate3+',
    (y, from) => [
      [
        y,
        `${from}-${from + 4}`,
        ...inGroup(from, (a) => perWoman(withTotal(3)(y, a), y, a)).map((total) => total / 5),
      ].join(),
    ],
    { ages: GROUPS },
  );
  const surface = await read(table);
  for (const from of GROUPS) {
    const given = inGroup(from, (a) => perWoman(upTo(3, 2002, a), 2002, a));
    const found = inGroup(from, (a) => surface.orders.map((grid) => grid[surface.index(2002, a)]));
    given.forEach((value, k) => assertClose(found[k], value, 1e-7));
  }
});

test('one order can still be picked, and then stands alone', async () => {
  const picks = [
    read(TABLES['a column of orders'][1], { where: { 'birth order': '1' } }),
    read(TABLES['a column for each order'][1], { columns: { births: 'B1' } }),
  ];
  for (const surface of await Promise.all(picks)) {
    assertClose(surface.rate(2002, 25), counts(2002, 25)[0] / women(2002, 25), 1e-12);
    assert.equal(surface.orders, undefined);
  }
});

test('a total in unknown words is not added to its orders', async () => {
  const table = stacked(['jumla', 1, 2, '3+'], withTotal(3));
  await assert.rejects(read(table), inputError(/4 sources or series.*jumla/));
  assertOrders(await read(table, { where: { 'birth order': 'jumla' } }), 3);
});

test('faulty orders are left out with a note, and the totals stay', async () => {
  const spoilt = (change) => wide('births,b1,b2,b3p', (y, a) => change(withTotal(3)(y, a), y, a));
  const cases = [
    [
      spoilt((cells, y, a) => (a === 30 ? cells.with(2, 'many') : cells)),
      /line 17: "many" under "b2"/,
    ],
    [
      spoilt((cells) => cells.with(1, cells[0])),
      /do not add up to the total were left out: 2001–2004/,
    ],
    [wide('births,b1,b2,b5p', (y, a) => withTotal(5)(y, a).toSpliced(3, 2)), /do not add up/],
  ];
  for (const [table, note] of cases) {
    const surface = await read(table);
    assert.equal(surface.orders, undefined);
    assertClose(surface.rate(2002, 30), all(2002, 30) / women(2002, 30), 1e-12);
    assert.match(surface.source.notes.join(), note);
    await assert.rejects(read(table, { byOrder: true }), inputError(note));
  }
  const holed = await read(
    spoilt((cells, y, a) => (y === 2002 && a === 30 ? cells.with(2, '') : cells)),
  );
  assert.equal(holed.orders[0].filter(Number.isNaN).length, 1);
});

test("byOrder gives the HFD's longer series the shares of its file by order", async (t) => {
  const hfd = (header, cells, years) =>
    `Italy, Period fertility\nLast modified: 01/02/2020\n${long(header, (y, a) => [[y, a, ...cells(y, a)].join(' ')], { years })}`;
  const folder = folderWith(t, {
    'ITAasfrRR.txt': hfd('Year Age ASFR', (y, a) => perWoman([all(y, a)], y, a), YEARS),
    'ITAbirthsRRbo.txt': hfd('Year Age Total B1 B2 B3 B4 B5p', withTotal(5), [2002, 2003]),
    'SWEasfrRR.txt': hfd('Year Age ASFR', (y, a) => [rate(y, a)], YEARS),
  });
  withEnvironment(t, { LEXIS_LAB_DATA: folder });
  for (const source of ['ITA', folder, join(folder, 'ITAasfrRR.txt')]) {
    const surface = await load(source, { population: 'ITA', byOrder: true });
    assertOrders(surface, 5, [2002, 2003]);
    assert.equal(surface.source.name, 'ITAasfrRR.txt + ITAbirthsRRbo.txt');
  }
  assert.equal((await load('ITA')).orders, undefined);
  await assert.rejects(
    load('SWE', { byOrder: true }),
    inputError(/SWE.* has no births by order: give/),
  );
});

test('the stand-in by order is marked, and is what its script makes', async (t) => {
  withEnvironment(t, { LEXIS_LAB_DATA: folderWith(t, {}) });
  const surface = await load('USA', { byOrder: true, standIn: true });
  assert.deepEqual([surface.source.simulated, surface.orders.length], [true, 5]);
  const { USA } = JSON.parse(readFileSync(PARAMETERS, 'utf8')).populations;
  assert.ok(simulateByOrder('USA', USA) === gunzipSync(readFileSync(BY_ORDER)).toString());
});
