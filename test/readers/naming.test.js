// Which population a name or a code stands for.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { read } from 'lexis-lab';
import { inputError } from '../support/assert.js';
import {
  AGES,
  assertRead,
  births,
  countedRate,
  joined,
  long,
  rate,
  women,
  YEARS,
} from './tables.js';

const scaled = (i) => (year, age) => rate(year, age) * (1 + i / 4);
/** A table with a series for each of some labels, whose rates rise from one to the next. */
const table = (heading, labels) =>
  long(`${heading},year,age,rate`, (y, a) =>
    labels.map((label, i) => `${label},${y},${a},${scaled(i)(y, a)}`),
  );

test('a name outranks a code that only looks like one of ISO', async () => {
  const fips = table('country_code,country_name', [
    'AU,Austria',
    'AS,Australia',
    'SZ,Switzerland',
    'CH,China',
  ]);
  for (const [population, i] of Object.entries({
    Australia: 1,
    AUS: 1,
    Österreich: 0,
    CHE: 2,
    CH: 3,
  }))
    assertRead(await read(fips, { population }), scaled(i));
  assert.equal((await read(fips, { population: 'CH' })).name, 'China');
  await assert.rejects(
    read(fips, { population: 'Eswatini' }),
    inputError(/has no population "Eswatini"/),
  );
  await assert.rejects(read(fips), inputError(/AU \(Austria\), AS \(Australia\)/));
});

test('the codes of states are not taken for countries', async () => {
  const states = table('code', ['CA', 'TX', 'NY', 'OH']);
  assert.notEqual((await read(states, { population: 'CA' })).name, 'Canada');
  await assert.rejects(read(states, { population: 'Canada' }), inputError(/has no population/));
});

test('a population is found in a column with an unknown heading, and its total is not', async () => {
  const regions = table('rc13', ['Total', 'Northland Region', 'Auckland Region']);
  const auckland = await read(regions, { population: 'auckland region' });
  assertRead(auckland, scaled(2));
  assert.equal(auckland.population, 'Auckland Region');
  await assert.rejects(
    read(regions, { population: 'Auckland' }),
    inputError(/but has "Auckland Region"/),
  );
  assertRead(await read(regions, { population: 'NZL' }), scaled(0));
});

test('a part that is found by its label gets its own women', async () => {
  const counts = (heading, value) =>
    long(heading, (y, a) => [
      `Total,${y},${a},${3 * value(y, a) + 500}`,
      `Otago,${y},${a},${value(y, a)}`,
    ]);
  const exposure = counts('zone,year,age,women', women);
  assertRead(
    await read(counts('rc13,year,age,births', births), { exposure, population: 'Otago' }),
    countedRate,
  );
});

test("a country's code beside the names of its regions does not join them", async () => {
  const regions = table('ISO3,Location', ['TUR,West', 'TUR,South', 'TUR,East']);
  assertRead(await read(regions, { population: 'South' }), scaled(1));
});

test('a name is found without the number or the prefix that the file gives it', async () => {
  for (const labels of [
    ['0114 Väsby', '0180 Kent'],
    ['county:Essex', 'county:Kent'],
  ])
    assertRead(await read(table('region', labels), { population: 'Kent' }), scaled(1));
  const guineas = table('country', ['Papua New Guinea', 'Ghana']);
  await assert.rejects(
    read(guineas, { population: 'Guinea' }),
    inputError(/nearest are Papua New Guinea/),
  );
});

test('a footnote on a country that heads a section is not an age', async () => {
  const section = (name, i) => [
    [name],
    ...YEARS.flatMap((y) => [[`${y} (C)`], ...AGES.map((a) => [a, scaled(i)(y, a)])]),
  ];
  const yearbook = joined([
    ['Country and age', 'Rate'],
    ...['Israel', 'Japan - Japon26'].flatMap(section),
  ]);
  assertRead(await read(yearbook, { population: 'Japan' }), scaled(1));
});
