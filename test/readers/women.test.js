import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { freeze, load, read } from 'lexis-lab';
import { forecastBirths } from '#lib/demography/births/index.js';
import { loadWomen } from '#lib/node/data-folder/load-women.js';
import { range, sum } from '#lib/numerics/vectors.js';
import { readWomen } from '#lib/readers/women/read.js';
import { assertClose, inputError } from '../support/assert.js';
import { scratchFolder } from '../support/cli.js';
import { scaledForecast } from '../support/forecasts.js';
import { needsData, realFile } from '../support/real-data.js';
import { bellRate } from '../support/surfaces.js';
import { workbook } from './tables.js';

const YEARS = [2058, 2059, 2060];
const AGES = range(0, 60);
const FIVES = range(0, 12).map((i) => 5 * i);
const count = (year, age) => 5000 + 10 * age + (year - 2058);
const inGroup = (year, from) => sum(range(from, from + 4).map((age) => count(year, age)));
const text = (rows) => `${rows.map((row) => row.join(',')).join('\n')}\n`;
const long = (header, rowsAt, years = YEARS, ages = AGES) =>
  text([[header], ...years.flatMap((year) => ages.flatMap((age) => rowsAt(year, age)))]);
const plain = (heading, value = count, years = YEARS) =>
  long(`year,age,${heading}`, (year, age) => [[year, age, value(year, age)]], years);
const labelled = (heading, other, wanted) =>
  long(`year,age,${heading},population`, (year, age) => [
    [year, age, other, 9000],
    [year, age, wanted, count(year, age)],
  ]);
const wide = [
  ['age', ...YEARS],
  ...AGES.map((age) => [age, ...YEARS.map((year) => count(year, age))]),
];
const twoTowns = long('region,year,age,women', (year, age) => [
  ['Ashby', year, age, 9000],
  ['Bexley', year, age, count(year, age)],
]);

test('every layout gives the same women, from age 0 and in years to come', async () => {
  for (const [contents, options] of [
    ...['women', 'population', 'exposure', 'value'].map((heading) => [plain(heading)]),
    [plain('women (thousands)', (year, age) => count(year, age) / 1000)],
    [text(wide)],
    [workbook({ Women: wide })],
    [labelled('sex', 'Male', 'Female')],
    [labelled('variant', 'Low', 'Medium')],
    [labelled('variant', 'Medium', 'High'), { where: { variant: 'High' } }],
    [long('year,age,men,women', (year, age) => [[year, age, 9000, count(year, age)]])],
    [twoTowns, { population: 'Bexley' }],
    [[plain('women', count, [2059, 2060]), plain('women', count, [2058, 2059])]],
  ]) {
    const women = await readWomen(contents, options);
    const cells = (of) => YEARS.flatMap((year) => AGES.map((age) => of(year, age)));
    assertClose(
      cells((year, age) => women.count(year, age)),
      cells(count),
      1e-9,
    );
    assert.deepEqual(women.source.warnings, []);
  }
});

test('age groups keep their totals, however they are labelled', async () => {
  for (const label of [(from) => (from < 60 ? `${from}-${from + 4}` : '60+'), String]) {
    const rowsAt = (year, from) => [[year, label(from), inGroup(year, from)]];
    const women = await readWomen(long('year,age,women', rowsAt, YEARS, FIVES));
    for (const from of [0, 5, 25, 55])
      assertClose(women.total(2060, from, from + 4), inGroup(2060, from), 1e-6);
    assertClose(women.count(2060, 26), count(2060, 26), 1);
  }
});

test('women on 1 January become those of mid-year', async () => {
  const women = await readWomen(plain('women on 1 January'));
  assert.equal(women.lastYear, 2059);
  assert.equal(women.count(2058, 30), count(2058.5, 30));
});

test("the UN's files are in thousands, and its projection starts from its estimates", async (t) => {
  const folder = scratchFolder(t);
  for (const [name, years] of Object.entries({
    popF: [2015, 2020],
    popFprojMed: [2025, 2030],
    popM: [2015, 2020],
  })) {
    const rows = ['404\tKenya', '752\tSweden'].flatMap((place, i) =>
      FIVES.map((from) => [
        place,
        `${from}-${from + 4}`,
        ...years.map((year) => inGroup(year, from) / 1000 + i),
      ]),
    );
    const lines = [['country_code', 'name', 'age', ...years], ...rows].map((row) => row.join('\t'));
    writeFileSync(join(folder, `${name}.txt`), lines.join('\n'));
  }
  for (const path of [folder, join(folder, 'popFprojMed.txt')]) {
    const women = await loadWomen(path, { population: 'KEN' });
    assert.deepEqual([women.years, women.name], [[2015, 2020, 2025, 2030], 'Kenya']);
    assertClose(women.total(2025, 20, 24), inGroup(2025, 20), 1e-6);
    assertClose(women.count(2022, 30), count(2022, 30), 1);
  }
  await assert.rejects(
    loadWomen(join(folder, 'popM.txt')),
    inputError(/has no women by year and age/),
  );
});

test('doubtful units and names are warned of', async () => {
  const warningOf = async (...given) => (await readWomen(...given)).source.warnings.join();
  assert.match(await warningOf(plain('women', () => 61.25)), /If they are thousands/);
  assert.match(
    await warningOf(
      plain('women', () => 61),
      { population: 'SWE' },
    ),
    /If they are thousands/,
  );
  assert.equal(await warningOf(plain('exposure', () => 61.25)), '');
  const oneTown = twoTowns.replace(/^Ashby.*\n/gm, '');
  assert.match(
    await warningOf(oneTown, { population: 'Crewe' }),
    /Bexley were taken for those of Crewe/,
  );
});

test('files that are not the wanted women are refused', async () => {
  const italy = twoTowns.replace(/^Ashby.*\n/gm, '').replaceAll('Bexley', 'Italy');
  for (const [contents, options, message] of [
    [twoTowns, {}, /2 populations: choose one with the option `population` \(Ashby, Bexley\)/],
    [twoTowns, { population: 'Bexly' }, /no women of Bexly, but has those of Bexley/],
    [italy, { population: 'SWE' }, /no women of SWE, but has those of Italy/],
    [plain('births'), {}, /no women by year and age/],
    [labelled('sex', 'Male', 'Total'), {}, /but not women/],
    [labelled('variant', 'Low', 'High'), {}, /Low, High.*`where`/],
    [plain('women', () => 61.25), { population: 'SWE' }, /too few: .*"thousands"/],
    [plain('women', () => 0.06), {}, /too few/],
    [plain('women', () => -5), {}, /line 2.*negative/],
    [[plain('women'), plain('women', () => 6, [2061])], {}, /2060 .*2061.*one unit/],
    [
      'year,age,women\n',
      {},
      /no rows of numbers: give a table with the columns year, age and women/,
    ],
    ['women.csv', {}, /give loadWomen its path/],
  ]) {
    await assert.rejects(readWomen(contents, options), inputError(message));
  }
});

test('exposure that the reader made from rounded rates is not used where those are tiny', async () => {
  const rowsAt = (year, age) => {
    const rate = bellRate(1990, age);
    return [[year, age, rate.toFixed(4), Math.round(1e6 * rate)]];
  };
  const contents = long('year,age,asfr,births', rowsAt, range(1990, 2020), range(12, 55));
  const surface = await read(contents, { needs: 'counts' });
  const { womenPoint, notes } = forecastBirths(scaledForecast(surface, 1, [1]));
  assertClose(womenPoint, Array(womenPoint.length).fill(1e6), 0.025e6);
  assert.match(notes.join(), /the women of the nearest age stand in/);
});

test('a short source in five-year groups gives births from its own women', async () => {
  const births = (from) =>
    Math.round(sum(range(from, from + 4).map((age) => 5000 * bellRate(1990, age))));
  const rowsAt = (year, from) => [[year, `${from}-${from + 4}`, births(from), 25000]];
  const groups = FIVES.slice(2, 11);
  const surface = await read(long('year,age,births,women', rowsAt, range(2011, 2023), groups));
  const forecast = forecastBirths(scaledForecast(surface, 40, [1]));
  assertClose(forecast.byYear().at(2063).mean, sum(groups.map(births)), 1e-3);
  assert.deepEqual(forecast.warnings, []);
});

test(
  "Sweden's own women, its file of women and the UN's agree",
  needsData('hfd-counts', 'wpp/2019'),
  async () => {
    const options = { population: 'SWE' };
    const sweden = await load(realFile('hfd-counts'), { ...options, needs: 'counts' });
    const forecast = (await freeze().fit(sweden.until(2009))).forecast({ horizon: 10, draws: 20 });
    const birthsIn2019 = async (file) => {
      const women = file && (await loadWomen(realFile(file), options));
      return forecastBirths(forecast, { women }).byYear().at(2019).mean;
    };
    const byHand = sum(
      sweden.ages.map((age) => sweden.rate(2009, age) * sweden.exposure[sweden.index(2019, age)]),
    );
    assertClose(await birthsIn2019('hfd-counts/exposRR.txt'), byHand, 1e-6 * byHand);
    assertClose(await birthsIn2019('wpp/2019/popFprojMed.txt'), byHand, 0.03 * byHand);
    assertClose(await birthsIn2019(), byHand, 0.05 * byHand);
  },
);
