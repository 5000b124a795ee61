// Headings, labels and ways of dividing a table that offices use, beyond the plain layouts.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { load, mean, range, read } from 'lexis-lab';
import { assertClose, inputError } from '../support/assert.js';
import {
  AGES,
  assertRead,
  births,
  countedRate,
  folderWith,
  joined,
  long,
  rate,
  women,
  workbook,
  YEARS,
  yearsAcross,
} from './tables.js';

const shifted = (start) => (text) =>
  String(text).replace(/\d/g, (digit) => String.fromCodePoint(start + Number(digit)));
const aged = (label) => joined(yearsAcross({ label }), ';');

const TABLES = {
  'full-width digits': shifted(0xff10)(joined(yearsAcross(), '\t')),
  'Arabic-Indic digits': shifted(0x660)(joined(yearsAcross(), '\t')),
  'Japanese ages and years': joined(
    yearsAcross({
      corner: '母の年齢',
      label: (a) => `${a}歳`,
      heading: (y) => `平成${y - 1988}年`,
    }),
  ),
  'ages inside Russian labels': aged((a) => `Родившиеся живыми на 1000 женщин в возрасте ${a} лет`),
  'ages inside codes': aged((a) => `SP.DYN.FERT.A${a}`),
  'years with footnotes': joined(
    yearsAcross({ heading: (y) => y + [' 1', '²', ' [3]', ' 4)'][y - 2001] }),
  ),
  "Eurostat's flag i": long(
    'year,age,rate',
    (y, a) => `${y},${a},${rate(y, a)}${a === 30 ? ' ip' : ''}`,
  ),
  'covariates and text beside the rates': long(
    'year,age,rate,gdp_2020,remark',
    (y, a) => `${y},${a},${rate(y, a)},${31.5 + a},seen`,
  ),
  'rough years beside exact ones': long(
    'Period,Year,Age,Rate',
    (y, a) => `Around ${y - 7},${y},${a},${rate(y, a)}`,
  ),
  'counts that are "Not Available"': long(
    'year,age,women,rate',
    (y, a) => `${y},${a},${a < 17 ? 'Not Available' : women(y, a)},${rate(y, a)}`,
  ),
  'a footnote on a column beside the ages': joined([
    ['Year', 'Crude birth rate\\1', ...AGES.map((a) => `${a} years`)],
    ...YEARS.map((y) => [y, 14.2, ...AGES.map((a) => rate(y, a))]),
  ]),
  'other ages under another heading': joined([
    ['Year', 'Fertility rates', ...AGES.slice(1).map(() => ''), 'Age structure', '', ''],
    ['', ...AGES, '0-14', '15-64', '65+'],
    ...YEARS.map((y) => [y, ...AGES.map((a) => rate(y, a)), 24.7, 68, 7.3]),
  ]),
  'ages written with an exponent': long(
    'year,age,rate',
    (y, a) => `${y},${a.toExponential(2)},${rate(y, a)}`,
  ),
  'a cohort beside the calendar years': joined(
    yearsAcross({
      years: [...YEARS, 1964],
      heading: (y) => `${y > 2000 ? 'Année' : 'Génération'} ${y}`,
    }),
  ),
  'a unit that names the women': long(
    '項目,unit,year,age,value',
    (y, a) => `出生率,女性人口千対,${y},${a},${1000 * rate(y, a)}`,
  ),
  'a date inside each age label': aged(
    (a) => `Leeftijd van de moeder (op 31 december)/${a} jaar (per vrouw)`,
  ),
  'a hash for a flag': joined(
    yearsAcross({ value: (y, a) => rate(y, a) + (y === 2004 ? '#' : '') }),
  ),
  'a sheet for each age': workbook(
    Object.fromEntries(
      AGES.map((a) => [
        `Sheet ${a - 14}`,
        [
          ['Fertility rates by age'],
          ['Age class', '', `${a} years`],
          ['TIME', ...YEARS.map(String)],
          ['Italy', ...YEARS.map((y) => rate(y, a))],
        ],
      ]),
    ),
  ),
};

for (const [name, table] of Object.entries(TABLES))
  test(`rates with ${name}`, async () => assertRead(await read(table)));

const boys = (y, a) => births(y, a) >> 1;
const SEXES = { Total: births, Hombres: boys, Mujeres: (y, a) => births(y, a) - boys(y, a) };

const BIRTHS = {
  'a section for each sex of the child': joined([
    ['Nacimientos por edad de la madre'],
    ['Año', ...AGES],
    ...Object.entries(SEXES).flatMap(([sex, count]) => [
      [sex],
      ...YEARS.map((y) => [y, ...AGES.map((a) => count(y, a))]),
    ]),
  ]),
  'sexes among the items': long('year,age of mother,Item,value', (y, a) =>
    ['Total', 'Male', 'Female'].map(
      (sex, i) => `${y},${a},${sex}[Person],${Object.values(SEXES)[i](y, a)}`,
    ),
  ),
  "a count by mother's age": long(
    'year,age_grp_mother,count',
    (y, a) => `${y},${a},${births(y, a)}`,
  ),
  'birth orders for headings': long(
    'Live births\nYear,Age,Total,1,2,3,4 and over',
    (y, a) => `${y},${a},${births(y, a)},${births(y, a) - 3},1,1,1`,
  ),
};

for (const [name, table] of Object.entries(BIRTHS))
  test(`births with ${name}`, async () =>
    assertRead(await read(table), births, { grid: 'births' }));

test('Korean, Japanese and Chinese code pages are recognised', async () => {
  // These are the words for year, age and a population's name.
  const PAGES = {
    서울: ['bdc3c1a1', 'bfacb7c9', 'bcadbfef'],
    東京: ['944e8e9f', '944e97ee', '938c8b9e'],
    北京: ['c4eab7dd', 'c4eac1e4', 'b1b1bea9'],
  };
  for (const [name, words] of Object.entries(PAGES)) {
    const [year, age, place] = words.map((hex) => Buffer.from(hex, 'hex').toString('latin1'));
    const text = long(`region,${year},${age},rate`, (y, a) => `${place},${y},${a},${rate(y, a)}`);
    assertRead(await read(Buffer.from(text, 'latin1'), { population: name }));
  }
});

test('one file a year is read as one table, for births and for women', async (t) => {
  const yearly = (path, heading, value) =>
    YEARS.map((y) => [path(y), joined([['age', heading], ...AGES.map((a) => [a, value(y, a)])])]);
  const folder = folderWith(
    t,
    Object.fromEntries([
      ...yearly((y) => `named/asfr_${y}.csv`, 'rate', rate),
      ...yearly((y) => `births/${y}/table.csv`, 'births', births),
      ...yearly((y) => `women/pop${y}.csv`, 'women', women),
    ]),
  );
  assertRead(await load(join(folder, 'named')));
  assertRead(await load(join(folder, 'births'), { exposure: join(folder, 'women') }), countedRate);
});

test('periods are of five years whether or not they name their last year twice', async () => {
  for (const length of [4, 5]) {
    const table = long('period,age,rate', (y, a) => `${y}-${y + length},${a},${rate(y, a)}`, {
      years: [1990, 1995, 2000],
    });
    const surface = await read(table);
    assert.deepEqual(surface.years, range(1990, 2004));
    assertClose(mean(range(1995, 1999).map((y) => surface.rate(y, 30))), rate(1995, 30), 1e-12);
  }
});

test('a moving average stands for its middle year, and counts of a period are refused', async () => {
  assertRead(await read(long('period,age,rate', (y, a) => `${y - 1}-${y + 1},${a},${rate(y, a)}`)));
  const counts = long('period,age,births', (y, a) => `${y}-${y + 4},${a},${births(y, a)}`, {
    years: [1990, 1995],
  });
  await assert.rejects(read(counts), inputError(/counts for periods of several years/));
});
