// Tables whose numbers could pass for years or ages, and whose labels could pass for something else.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { load, range, sum } from 'lexis-lab';
import { inputError } from '../support/assert.js';
import {
  AGES,
  assertRead,
  births,
  fileWith,
  joined,
  long,
  rate,
  transposed,
  women,
  workbook,
  YEARS,
  yearsAcross,
} from './tables.js';

const german = (number) => number.toLocaleString('de');
const BIRTHS = long('year,age,births', (y, a) => `${y},${a},${births(y, a)}`);
const [HEADER, ...BODY] = yearsAcross();
const likeYears = (y, a) => 1990 + (y - 2001) + (a - 15);
const likeAges = (y, a) => 20 + (y - 2001) + (a - 15);

for (const [kind, value] of Object.entries({ years: likeYears, ages: likeAges })) {
  const label = (age) => `${age} anni`;
  const tables = {
    long: long('Anno;Età;Nati', (y, a) => `${y};${label(a)};${german(value(y, a))}`),
    'long with totals': long('Anno;Età;Nati', (y, a) => [
      ...(a === 15 ? [`${y};Totale;1850`] : []),
      `${y};${a};${value(y, a)}`,
    ]),
    'years across': `Births\n${joined(yearsAcross({ value }))}`,
    'ages across': `Births\n${joined(transposed(yearsAcross({ corner: 'year', value })))}`,
    'a workbook': workbook({ Births: yearsAcross({ value }) }),
  };
  for (const [layout, table] of Object.entries(tables)) {
    test(`births that look like ${kind}: ${layout}`, async (t) =>
      assertRead(await load(fileWith(t, table)), value, { grid: 'births' }));
  }
}

const RATES = {
  'a TFR under the header': [HEADER, ['TFR', '1.605', '1.606', '1.607', '1.608'], ...BODY],
  'a total with no label': [HEADER, ['', 1605, 1622, 1618, 1640], ...BODY],
  'a wider block below': [range(15, 31), range(32, 49)].flatMap((ages) =>
    transposed(yearsAcross({ corner: 'year', ages })),
  ),
  'a block of percentages below': [
    HEADER,
    ...BODY,
    ['Percent'],
    ...yearsAcross({ value: () => 2.5 }),
  ],
  'codes for ages, and the year of the source': [
    ['SourceYear', 'Time', 'AgeId', 'Age', 'Rate'],
    ...YEARS.flatMap((y) => AGES.map((a) => [y + 2, y, a + 70, a, rate(y, a)])),
  ],
};

for (const [name, rows] of Object.entries(RATES))
  test(`rates with ${name}`, async (t) => assertRead(await load(fileWith(t, joined(rows)))));

for (const per of [1000, 10_000]) {
  test(`whole numbers are rates per ${per} only on the word of the file or the caller`, async (t) => {
    const value = (y, a) => Math.round(per * rate(y, a));
    const table = joined(yearsAcross({ value }));
    for (const title of ['', 'Fertility\n', 'Births and fertility rates\n']) {
      await assert.rejects(
        load(fileWith(t, title + table, 'fertility.csv')),
        inputError(/rates or counts/),
      );
    }
    assertRead(await load(fileWith(t, table), { values: 'births' }), value, { grid: 'births' });
    const tfr = joined([['TFR', ...YEARS.map((y) => sum(AGES.map((a) => rate(y, a))).toFixed(2))]]);
    for (const [text, options] of [
      [table, { values: 'rates' }],
      [`Fertility rates\n${table}`],
      [table + tfr],
    ]) {
      assertRead(await load(fileWith(t, text), options), (y, a) => value(y, a) / per);
    }
  });
}

test('a wide schedule per 1,000 is high fertility, not very low fertility per 10,000', async (t) => {
  const value = (y, a) => Number((300 * Math.exp(-0.5 * ((a - 28) / 9) ** 2)).toFixed(1));
  const surface = await load(fileWith(t, joined(yearsAcross({ value }))));
  assertRead(surface, (y, a) => value(y, a) / 1000);
});

const bySex = (header) =>
  long(header, (y, a) => `${y},${a},${women(y, a) + 900},${women(y, a)},${2 * women(y, a) + 900}`);
const blocks = (heading) =>
  joined(
    [1, 0].flatMap((male) => [
      heading(male),
      ...yearsAcross({ value: (y, a) => women(y, a) + male }),
    ]),
  );
const midYear = (y, a) => (women(y, a) + women(y + 1, a)) / 2;
const STOCK_YEARS = range(2001, 2005);

/** Each case is a file of people, and the exposure that it gives. */
const PEOPLE = {
  'short headings': [bySex('year,age,pop_m,pop_f,pop_total')],
  'long headings': [bySex('Anno,Età,Totale maschi,Totale femmine,Totale')],
  'a date of issue': [`Last modified: 1 January 2023\n${bySex('year,age,male,female,total')}`],
  'named blocks': [blocks((male) => ['Sex:', male ? 'Male' : 'Female'])],
  'Swedish sections': [joined([HEADER]) + blocks((male) => [male ? 'män' : 'kvinnor'])],
  'points for thousands': [
    joined(yearsAcross({ value: (y, a) => german(8000 + 10 * a) }), ';'),
    (y, a) => 8000 + 10 * a,
  ],
  'two dates a year': [
    long(
      'Edad;Sexo;Periodo;Total',
      (y, a) => [
        `${a};Mujeres;1 de julio de ${y};5`,
        `${a};Mujeres;1 de enero de ${y};${women(y, a)}`,
      ],
      { years: STOCK_YEARS },
    ),
    midYear,
  ],
  'a sheet a year, with years of birth': [
    workbook(
      Object.fromEntries(
        STOCK_YEARS.map((y) => [
          y,
          [
            [`Population au 1er janvier ${y}`],
            ['Année de naissance', 'Âge révolu', "Nombre d'hommes", 'Nombre de femmes'],
            ...AGES.map((a) => [y - 1 - a, a, 5, women(y, a)]),
          ],
        ]),
      ),
    ),
    midYear,
  ],
};

for (const [name, [table, expected = women]] of Object.entries(PEOPLE)) {
  test(`women from a population with ${name}`, async (t) => {
    const surface = await load(fileWith(t, BIRTHS), { exposure: fileWith(t, table) });
    assertRead(surface, expected, { grid: 'exposure' });
  });
}

test('men and both sexes are not taken for women, and an unstated sex is noted', async (t) => {
  const pair = (table) => load(fileWith(t, BIRTHS), { exposure: fileWith(t, table) });
  const unstated = joined(yearsAcross({ value: women }));
  await assert.rejects(pair(`Population, both sexes\n${unstated}`), inputError(/both sexes/));
  const men = long('year,age,males', (y, a) => `${y},${a},${women(y, a)}`);
  await assert.rejects(pair(men), inputError(/counts men/));
  assert.match((await pair(unstated)).source.notes.join(' '), /counts women alone/);
});

test("beside a file of women, columns for each sex are the children's", async (t) => {
  const table = long('year,age,boys,girls', (y, a) => `${y},${a},${births(y, a) - 1},1`);
  const exposure = fileWith(t, joined(yearsAcross({ value: women })));
  assertRead(await load(fileWith(t, table), { exposure }), births, { grid: 'births' });
});

test("the mother's age on 31 December is VV, but a year that ends then is not", async (t) => {
  const shapeUnder = async (title) => (await load(fileWith(t, `${title}\n${BIRTHS}`))).shape;
  assert.equal(await shapeUnder('Geboorte: leeftijd moeder (op 31 december)'), 'VV');
  assert.equal(await shapeUnder('Births by age of mother in the year ending 31 December'), 'RR');
});

test("the UN's workbooks give their estimates alone", async (t) => {
  const sheet = (variant, years) => [
    ['Age-specific fertility rates (births per 1,000 women)'],
    ['Variant', 'ISO3 Alpha-code', 'Year', ...AGES],
    ...years.map((y) => [variant, 'NER', y, ...AGES.map((a) => 1000 * rate(y, a))]),
  ];
  const book = workbook({ Past: sheet('Estimates', YEARS), Future: sheet('Medium', [2024, 2025]) });
  assertRead(await load(fileWith(t, book)));
});
