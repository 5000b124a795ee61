import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Surface } from '#lib/demography/surface.js';
import { wholeOf } from '#lib/models/regions/index.js';
import { sum } from '#lib/numerics/vectors.js';
import { inGroups, ratesAlone, simulatedAreas } from '../../support/regions.js';
import { madeUpSurface, madeUpTfrs } from '../../support/surfaces.js';

const areas = simulatedAreas(madeUpSurface({ firstYear: 2000 }), 8);
const changed = (surface, changes) => new Surface({ ...surface.toData(), ...changes });
const named = (surface, population) => changed(surface, { population, name: population });
const land = named(wholeOf(areas), 'Land');

function assertRefused(regions, message, options) {
  assert.throws(() => wholeOf(regions, options), { name: 'InputError', message });
}

test('the whole is the sum of counts, or the mean of rates, over the years and ages that all have', () => {
  const whole = wholeOf([areas[0].since(2003).withAges(14, 50), ...areas.slice(1)]);
  const cell = areas[0].index(2009, 30);
  const total = (key) => sum(areas.map((area) => area[key][cell]));
  assert.deepEqual([whole.population, whole.firstYear, whole.lastAge], ['Total', 2003, 50]);
  assert.ok(whole.source.simulated);
  assert.ok(Math.abs(whole.rate(2009, 30) - total('births') / total('exposure')) < 1e-12);
  assert.ok(Math.abs(wholeOf(areas.map(ratesAlone)).rate(2009, 30) - total('rates') / 8) < 1e-12);
});

test("one region's missing cell is no gap in the whole, nor a fault of the named total", () => {
  const cell = areas[0].index(2005, 30);
  const births = areas[0].births.with(cell, NaN);
  const regions = [changed(areas[0], { rates: undefined, births }), ...areas.slice(1)];
  assert.ok(Math.abs(wholeOf(regions).rates[cell] / land.rates[cell] - 1) < 0.1);
  assert.deepEqual(wholeOf([...regions, land], { total: 'land' }), land);
});

test('a named total in age groups is compared by group', () => {
  const all = [land, ...areas].map(inGroups);
  assert.deepEqual(wholeOf(all, { total: 'Land' }), all[0]);
});

test('regions that do not add up to the named total are refused', () => {
  const total = { total: 'Land' };
  assertRefused(
    [land, ...areas.slice(1)],
    /do not add up to Land: in 2009 they have .* births/,
    total,
  );
  const high = changed(ratesAlone(land), { rates: land.rates.map((rate) => 2 * rate) });
  assertRefused(
    [high, ...areas.map(ratesAlone)],
    /Land has a TFR of .* in 2009, and its regions/,
    total,
  );
  assertRefused([land, ...areas], /no "Lund" to be the total: try Land/, { total: 'Lund' });
});

test('regions that overlap are refused', () => {
  assertRefused([...areas, land], /overlap, since Land is made of .*\{ total: 'Land' \}/);
  assertRefused([...areas, wholeOf(areas)], /overlap, since one is called Total/);
  const grown = land.exposure.map((women, cell) => women * (cell < land.index(2005, 12) ? 1 : 1.1));
  assertRefused([...areas, changed(land, { exposure: grown })], /Land is made of/);
  const north = named(wholeOf([areas[1], areas[4]]), 'North');
  for (const as of [(each) => each, inGroups])
    assertRefused([...areas, north].map(as), /North is made of Area [25], Area [25]: keep either/);
  assertRefused([...areas, north, land], /North is made of/, { total: 'Land' });
  for (const as of [(each) => each, ratesAlone])
    assertRefused([...areas, named(areas[2], 'Copy')].map(as), /Area 3 and Copy have the same/);
  assertRefused([...areas, areas[0]], /hold Area 1 twice/);
  const nuts = [named(north, 'ITC'), named(areas[1], 'ITC1'), named(areas[4], 'ITC2')];
  assertRefused([...nuts, areas[0]].map(ratesAlone), /ITC is made of ITC\d, ITC\d/);
});

test('regions on other grids are refused, with the option that mends them', () => {
  const [first, ...rest] = areas;
  assertRefused(
    [first.withAges(15, 44), ...rest],
    /Area 1 has ages 15–44, .*\{ ages: \[15, 44\] \}/,
  );
  assertRefused([first.until(2007), ...rest], /Area 1 has data to 2007, .*until\(2007\)/);
  assertRefused(
    [changed(first, { shape: 'VV' }), ...rest],
    /Area 1 has VV cells, but Area 2 has RR/,
  );
  assertRefused([first], /two regions or more, and there is only Area 1/);
  assertRefused([first, madeUpTfrs()], /only the TFRs/);
  assertRefused(first, /not a list of surfaces/);
});
