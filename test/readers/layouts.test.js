import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { load, loadAll, range } from 'lexis-lab';
import {
  AGES,
  assertRead,
  births,
  comma,
  countedRate,
  fileWith,
  folderWith,
  joined,
  long,
  perThousand,
  PLAIN,
  rate,
  transposed,
  women,
  workbook,
  YEARS,
  yearsAcross,
} from './tables.js';

const rowNumber = (year, age) => (year - YEARS[0]) * AGES.length + age - AGES[0];
const firstOnly = (text, age) => (age === AGES[0] ? text : '');
const german = (number) => number.toLocaleString('de');
const WIDE = yearsAcross();
const BY_YEAR = transposed(yearsAcross({ corner: 'year' }));
const records = YEARS.flatMap((year) => AGES.map((age) => ({ year, age, asfr: rate(year, age) })));
const CYRILLIC_1251 = (text) =>
  Buffer.from([...text].map((letter) => letter.charCodeAt(0) - (letter > 'z' ? 0x350 : 0)));

const RATES = {
  'plain long CSV': PLAIN,
  'no header': PLAIN.slice(PLAIN.indexOf('\n') + 1),
  'unknown headings': PLAIN.replace('year,age,rate', 't,x,f'),
  'rows in any order': `year,age,rate\n${PLAIN.trim().split('\n').slice(1).reverse().join('\n')}`,
  "R's write.csv": long(
    '"","Year","Age","OpenInterval","ASFR"',
    (y, a) => `"${rowNumber(y, a) + 1}",${y},${a},FALSE,${rate(y, a)}`,
  ),
  "R's write.table": long(
    '"year" "age" "fx"',
    (y, a) => `"${rowNumber(y, a) + 1}" ${y} "${a} years" ${rate(y, a)}`,
  ),
  "R's write.csv2 of a matrix": joined(
    yearsAcross({ corner: '""', heading: (y) => `"X${y}"`, value: (y, a) => comma(rate(y, a)) }),
    ';',
  ),
  "R's write.table of a matrix": joined([YEARS, ...WIDE.slice(1)], ' '),
  "pandas' to_csv": long(
    ',year,age,rate',
    (y, a) => `${rowNumber(y, a)},${y}.0,${a}.0,${rate(y, a).toExponential()}`,
  ),
  "pandas' pivot with two header rows": joined([
    ['', ...YEARS.map(() => 'rate')],
    ['year', ...YEARS],
    ['age', '', '', '', ''],
    ...WIDE.slice(1),
  ]),
  "pandas' JSON records": JSON.stringify(records),
  "Stata's export delimited": long(
    'year,age,asfr',
    (y, a) => `${y},${a},${String(rate(y, a)).replace(/^0\./, '.')}`,
  ),
  "Stata's reshape wide": joined(
    transposed(yearsAcross({ corner: 'year', label: (a) => `asfr${a}` })),
  ),
  'years across': joined(WIDE),
  'ages across': joined(BY_YEAR, '\t'),
  'ages across, under a merged heading': joined([
    ['Year', 'All ages', 'Age of mother'],
    ['', '', ...AGES],
    ...BY_YEAR.slice(1).map(([y, ...rest]) => [y, 1.8, ...rest]),
  ]),
  'a title, a total, provisional years and notes': `Tavola 3 - Tassi di fecondità per 1.000 donne, anni 2001-2004\n\n${joined(yearsAcross({ corner: 'Età', label: (a) => `${a} anni`, heading: (y) => (y === 2004 ? '2004*' : y), value: (y, a) => comma(perThousand(y, a)) }), ';')}Totale;1.800,1;1.799,2;1.750,0;1.700,9\n\n* Dati provvisori, 2005\nFonte: Istat; 2006\n`,
  'per 1,000, untitled': long('year,age,value', (y, a) => `${y},${a},${perThousand(y, a)}`),
  'per 10,000, untitled': joined(yearsAcross({ value: (y, a) => (1e4 * rate(y, a)).toFixed(1) })),
  'per 100,000, as the title says': `Births per 100 000 women\n${joined(yearsAcross({ value: (y, a) => Math.round(1e5 * rate(y, a)).toLocaleString('fr') }), ';')}`,
  'quoted decimal commas': long('Année,Âge,Taux', (y, a) => `${y},${a} ans,"${comma(rate(y, a))}"`),
  'spaces and decimal commas': long(
    'Jahr Alter Ziffer',
    (y, a) => `${y} ${a} ${comma(rate(y, a))}`,
  ),
  'aligned text with spaces in its labels': joined(
    yearsAcross({ corner: 'Age of mother', label: (a) => `${a} years` }),
    '    ',
  ),
  'a Markdown table': long(
    '| year | age | rate |\n|---|---|---|',
    (y, a) => `| ${y} | ${a} | ${rate(y, a)} |`,
  ),
  "Excel's sep= line": `sep=;\n${PLAIN.replaceAll(',', ';')}`,
  'merged cells of years': long(
    'country,year,age,rate',
    (y, a) => `${y === 2001 ? firstOnly('X', a) : ''},${firstOnly(y, a)},${a},${rate(y, a)}`,
  ),
  'a section for each year': long('age,rate', (y, a) => [
    ...(a === 15 ? [`${y},`] : []),
    `${a},${rate(y, a)}`,
  ]),
  'a table continued below with later years': `${joined(yearsAcross({ years: [2001, 2002] }))}\n${joined(yearsAcross({ years: [2003, 2004] }))}`,
  'the header repeated': PLAIN.replace('2003,15', 'year,age,rate\n2003,15'),
  'subtotals among the ages': long('year,age,rate', (y, a) => [
    `${y},${a},${rate(y, a)}`,
    ...(a % 5 ? [] : [`${y},${a}-${a + 4},0.05`]),
    ...(a === 49 ? [`${y},15-49,1.8`, `${y},Total,1.8`] : []),
  ]),
  'intervals beside the rates': long(
    'year,age,rate_lower,rate,rate_upper,se',
    (y, a) => `${y},${a},0.001,${rate(y, a)},0.3,0.01`,
  ),
  'birth orders and their total': long('year,age,order,rate', (y, a) => [
    `${y},${a},1,0.01`,
    `${y},${a},Total,${rate(y, a)}`,
  ]),
  'birth orders without a total': long('year,age,birth order,rate', (y, a) => [
    `${y},${a},1,${0.75 * rate(y, a)}`,
    `${y},${a},2+,${0.25 * rate(y, a)}`,
  ]),
  "men's and women's rates": long('year,age,sex,rate', (y, a) => [
    `${y},${a},male,0.05`,
    `${y},${a},female,${rate(y, a)}`,
  ]),
  'UTF-16 with a mark': Buffer.from(`\ufeff${PLAIN.replaceAll(',', '\t')}`, 'utf16le'),
  'big-endian UTF-16 without one': Buffer.from(PLAIN, 'utf16le').swap16(),
  'Windows-1252 and CRLF': Buffer.from(
    long('Année;Âge;Fécondité', (y, a) => `${y};${a}\x96${a + 1};${comma(rate(y, a))}`).replaceAll(
      '\n',
      '\r\n',
    ),
    'latin1',
  ),
  'Windows-1251': CYRILLIC_1251(
    long('Год;Возраст;Коэффициент', (y, a) => `${y};${a} лет;${rate(y, a)}`),
  ),
  'UTF-8 with one Latin-1 letter': Buffer.concat([
    Buffer.from('F\xe9condit\xe9\n', 'latin1'),
    Buffer.from(joined(yearsAcross({ label: (a) => `${a} años` }))),
  ]),
  'aligned with no-break spaces': PLAIN.replaceAll(',', '\u00a0'),
  'a note that names a year, under the years': `${joined(BY_YEAR)}(p) résultats provisoires à fin 2004\n`,
  'codes beside the ages across': joined(
    BY_YEAR.map((row, i) => [i ? 'ITA' : 'ISO3 Alpha-code', ...row]),
  ),
  'ages within long headings': joined(
    transposed(
      yearsAcross({
        corner: 'Year',
        label: (a) => `Fertility rate - Sex: all - Age: ${a} - Variant: estimates`,
      }),
    ),
  ),
  '"women" in the corner': joined(yearsAcross({ corner: 'Věk ženy', value: perThousand })),
  'rates under a title that says births': `Births by age\n${joined(WIDE)}`,
  "mothers' and fathers' rates": long('year,parent,age,rate', (y, a) => [
    `${y},Father,${a},0.05`,
    `${y},Mother,${a},${rate(y, a)}`,
  ]),
  'old Mac line ends': PLAIN.replaceAll('\n', '\r'),
  gzip: gzipSync(PLAIN),
  'a workbook with a contents sheet and an offset table': workbook({
    Contents: [['Table 1', 'Rates']],
    'Table 1': [['Fertility rates'], [], ...WIDE.map((row) => ['', ...row])],
  }),
  'a workbook with a sheet for each year': workbook(
    Object.fromEntries(
      YEARS.map((y) => [y, [['age', 'rate'], ...AGES.map((a) => [a, rate(y, a)])]]),
    ),
  ),
  'CSV pasted into one column': workbook({ Sheet1: PLAIN.split('\n').map((line) => [line]) }),
};

const COUNTS = {
  'births and women': long(
    'year,age,births,women',
    (y, a) => `${y},${a},${births(y, a)},${women(y, a)}`,
  ),
  '"population" as a count': long(
    'Year,Age,Births,Population',
    (y, a) => `${y},${a},${births(y, a)},${women(y, a)}`,
  ),
  'points between thousands': long(
    'Jahr;Alter;Lebendgeborene;Frauen',
    (y, a) => `${y};${a};${german(births(y, a))};${german(women(y, a))}`,
  ),
  'commas between thousands': long(
    'year,age,births,exposure',
    (y, a) =>
      `${y},${a},"${births(y, a).toLocaleString('en')}","${women(y, a).toLocaleString('en')}"`,
  ),
  'women in thousands': long(
    'year,age,births,women (thousands)',
    (y, a) => `${y},${a},${births(y, a)},${(women(y, a) / 1000).toFixed(3)}`,
  ),
  'a column that names the quantity': long('year,age,variable,value', (y, a) => [
    `${y},${a},births,${births(y, a)}`,
    `${y},${a},women,${women(y, a)}`,
  ]),
  'years merged over births and women': joined([
    ['Age', ...YEARS.flatMap((y) => [y, ''])],
    ['', ...YEARS.flatMap(() => ['Births', 'Women'])],
    ...AGES.map((a) => [a, ...YEARS.flatMap((y) => [births(y, a), women(y, a)])]),
  ]),
  'births and women merged over years': joined([
    ['', 'Births', '', '', '', 'Women'],
    ['Age', ...YEARS, ...YEARS],
    ...AGES.map((a) => [a, ...YEARS.map((y) => births(y, a)), ...YEARS.map((y) => women(y, a))]),
  ]),
  'one table under another': `Live births\n${joined(yearsAcross({ value: births }))}\nFemale population\n${joined(yearsAcross({ value: women }))}`,
  'two sheets': workbook({
    Births: yearsAcross({ value: births }),
    Women: yearsAcross({ value: women }),
  }),
};

for (const [name, content] of Object.entries(RATES)) {
  test(`rates: ${name}`, async (t) => assertRead(await load(fileWith(t, content))));
}

for (const [name, content] of Object.entries(COUNTS)) {
  test(`counts: ${name}`, async (t) => {
    const surface = await load(fileWith(t, content), { needs: 'counts' });
    assertRead(surface, countedRate);
    assertRead(surface, births, { grid: 'births' });
  });
}

test('births in one file and the population, by sex and at all ages, in another', async (t) => {
  const people = long(
    'year,age,sex,population',
    (y, a) => [`${y},${a},Total,9`, `${y},${a},Men,7`, `${y},${a},Women,${women(y, a)}`],
    { ages: range(0, 100) },
  );
  const folder = folderWith(t, {
    'a/births.csv': joined(yearsAcross({ value: births })),
    'a/people.csv': people,
    'unlabelled.csv': joined(yearsAcross({ value: births })),
  });
  const [first, second] = [join(folder, 'a/births.csv'), join(folder, 'a/people.csv')];
  assertRead(await load(first, { exposure: second }), countedRate);
  assertRead(await load(second, { exposure: first }), countedRate);
  assertRead(await load(join(folder, 'unlabelled.csv'), { exposure: second }), countedRate);
  assertRead(await load(join(folder, 'a')), countedRate);
});

test("births by the child's sex are summed", async (t) => {
  const table = long('år,moderns ålder,kön,Levande födda', (y, a) => [
    `${y},${a} år,pojkar,${births(y, a) - 1}`,
    `${y},${a} år,flickor,1`,
  ]);
  assertRead(await load(fileWith(t, table)), births, { grid: 'births' });
});

for (const [date, offset] of [
  ['1 January', 1],
  ['31 December', -1],
]) {
  test(`women on ${date} are averaged over two years`, async (t) => {
    const stock = `Female population on ${date}\n${joined(yearsAcross({ value: women, years: range(2000, 2005) }))}`;
    const surface = await load(fileWith(t, joined(yearsAcross({ value: births }))), {
      exposure: fileWith(t, stock),
    });
    assertRead(surface, (y, a) => (women(y, a) + women(y + offset, a)) / 2, { grid: 'exposure' });
  });
}

test('open ages are filed at their bounds', async (t) => {
  const label = (age) => ({ 14: 'moins de 15 ans', 49: '49+' })[age] ?? `${age} ans`;
  const ages = range(14, 49);
  assertRead(await load(fileWith(t, joined(yearsAcross({ label, ages })))), rate, { ages });
});

test('missing years and cells stay missing, and a dash is nil only in the tails', async (t) => {
  const marks = { 20: '', 21: 'NA', 22: ':', 30: '-', 49: '–' };
  const table = long('year,age,rate', (y, a) =>
    y === 2002 || (y === 2003 && a === 25)
      ? []
      : `${y},${a},${(y === 2004 ? marks[a] : undefined) ?? rate(y, a)}`,
  );
  const expected = (y, a) =>
    y === 2004 && a === 49
      ? 0
      : y === 2002 || (y === 2003 && a === 25) || (y === 2004 && a in marks)
        ? NaN
        : rate(y, a);
  assertRead(await load(fileWith(t, table)), expected);
});

test('a year of zeros is missing, and provisional years are named', async (t) => {
  const surface = await load(
    fileWith(
      t,
      joined(
        yearsAcross({
          heading: (y) => (y === 2004 ? '2004 (p)' : y),
          value: (y, a) => (y === 2002 ? 0 : rate(y, a)),
        }),
      ),
    ),
  );
  assertRead(surface, (y, a) => (y === 2002 ? NaN : rate(y, a)));
  assert.match(surface.source.notes.join(' '), /missing: 2002\. Provisional: 2004\./);
});

test('a table of cohorts is VH, and one by age reached is VV', async (t) => {
  const cohorts = await load(
    fileWith(t, `Cohort fertility rates\n${joined(yearsAcross({ years: [1950, 1951] }))}`),
  );
  assert.equal(cohorts.shape, 'VH');
  assert.deepEqual(
    cohorts.cohortSchedule(1951),
    AGES.map((age) => rate(1951, age)),
  );
  const reached = await load(
    fileWith(t, `Taux par âge atteint dans l'année\n${joined(WIDE, ';')}`),
  );
  assert.equal(reached.shape, 'VV');
});

test('populations in a column, in headings, in sections or in sheets', async (t) => {
  const half = (y, a) => rate(y, a) / 2;
  const tables = [
    long('country,year,age,rate', (y, a) => [
      `Italy,${y},${a},${rate(y, a)}`,
      `Spain,${y},${a},${half(y, a)}`,
    ]),
    long('year,age,ITA,ESP', (y, a) => `${y},${a},${rate(y, a)},${half(y, a)}`),
    joined([
      WIDE[0],
      ['Italy'],
      ...WIDE.slice(1),
      ['Spain'],
      ...yearsAcross({ value: half }).slice(1),
    ]),
    workbook({ Italia: WIDE, España: yearsAcross({ value: half }) }),
  ];
  for (const table of tables) {
    const path = fileWith(t, table);
    assert.equal((await loadAll(path)).length, 2);
    assertRead(await load(path, { population: 'IT' }));
    assertRead(await load(path, { population: 'spain' }), half);
  }
});
