import assert from 'node:assert/strict';
import { truncateSync } from 'node:fs';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { LIMITS, load, range } from 'lexis-lab';
import { inputError } from '../support/assert.js';
import {
  assertRead,
  births,
  comma,
  fileWith,
  GROUPS,
  joined,
  jsonStat,
  long,
  PLAIN,
  rate,
  women,
  workbook,
  yearsAcross,
  zipOf,
} from './tables.js';

const withCell = (text) => PLAIN.replace(/^2002,30,.*$/m, text);
const scaled = (factor) => long('year,age,rate', (y, a) => `${y},${a},${factor * rate(y, a)}`);
const BIRTHS = long('year,age,births', (y, a) => `${y},${a},${births(y, a)}`);

/** Each case is a file, the message that it must get and the options that were given. */
const FAULTS = {
  'a negative rate': [withCell('2002,30,-0.1'), /table\.csv, line 52: .*2002, age 30 is negative/],
  'a duplicated cell': [`${PLAIN}2002,30,0.1\n`, /lines 52 and 142: .*2002, age 30 is duplicated/],
  'text for a number': [withCell('2002,30,O.1'), /line 52: "O\.1" under "rate" is not a number/],
  'a faulty age': [withCell('2002,300,0.1'), /line 52: "300" is not an age/],
  'a faulty year': [withCell('20022,30,0.1'), /line 52: "20022" is not a year/],
  'an unquoted decimal comma': [withCell('2002,30,0,1'), /line 52: 4 cells stand under 3 headings/],
  'unquoted decimal commas throughout': [
    long('year,age,rate', (y, a) => `${y},${a},${comma(rate(y, a))}`),
    /line 2: 4 cells/,
  ],
  'a gap in aligned text': [
    joined(yearsAcross({ value: (y, a) => (y === 2002 && a === 30 ? '' : rate(y, a)) }), '  '),
    /line 17: 4 cells/,
  ],
  'a quotation mark left open': [withCell('2002,30,"0.1'), /line 52: a quotation mark/],
  'a code for missing': [withCell('2002,30,999'), /999 births per woman in 2002 at age 30/],
  'one year in another unit': [
    long('year,age,rate', (y, a) => `${y},${a},${(y === 2003 ? 1 : 1000) * rate(y, a)}`),
    /in 2003.*is its unit another/,
  ],
  'codes for ages': [
    long('year,age,rate', (y, a) => `${y},${a - 14},${rate(y, a)}`, { ages: range(15, 60) }),
    /fertility at age 1:/,
  ],
  'cumulated rates': [long('Year Age CPFR', (y, a) => `${y} ${a} ${a / 30}`), /no column of rates/],
  deaths: [BIRTHS.replace('births', 'deaths'), /no column of rates/],
  'births in five-year periods': [
    `Births\n${joined(yearsAcross({ years: [1990, 1995], heading: (y) => `${y}-${y + 5}`, value: births }))}`,
    /counts for periods of several years/,
  ],
  months: [
    long('time,age,rate', (y, a) => `${y}M01,${a},${rate(y, a)}`),
    /"2001M01" is not a year/,
  ],
  'a second table with other columns': [
    PLAIN.replace('2003,15', 'age,year,rate\n2003,15'),
    /line 72: a second table/,
  ],
  'rates where counts are needed': [
    PLAIN,
    /needs births and exposure, but table\.csv has only rates/,
    { needs: 'counts' },
  ],
  'births where rates are needed': [BIRTHS, /births but no women.*`exposure`/, { needs: 'rates' }],
  'women in thousands, unsaid': [
    long(
      'year,age,births,women',
      (y, a) => `${y},${a},${births(y, a)},${(women(y, a) / 1000).toFixed(1)}`,
    ),
    /TFR of \d{4}.*thousands/,
  ],
  'both sexes for women': [
    long('year,age,sex,population', (y, a) => `${y},${a},Total,90000`),
    /but not women/,
  ],
  'shares of births': [
    `Percentage of births by age\n${joined(yearsAcross())}`,
    /shares or running totals/,
  ],
  'death rates': [`Death rates by age\n${joined(yearsAcross())}`, /events other than births/],
  'unlabelled women, whose sum could be a TFR': [
    joined(yearsAcross({ value: (y, a) => 300 + a })),
    /rates or counts/,
  ],
  'unlabelled whole numbers with one implausible year': [
    joined(yearsAcross({ value: (y, a) => Math.round((y === 2003 ? 200 : 1000) * rate(y, a)) })),
    /rates or counts/,
  ],
  'counts that could be years, and no year': [
    long('age,n,rate', (y, a) => `${a},${1900 + a},${rate(y, a)}`, { years: [2001] }),
    /no column of years/,
  ],
  'groups that hold sums': [
    long('year,age,rate', (y, a) => `${y},${a}-${a + 4},${4 * rate(y, a + 2)}`, { ages: GROUPS }),
    /\{ per: 5 \} if each group is the sum/,
  ],
  'JSON-stat with a category missing': [
    jsonStat('Rates', { age: ['Y15', 'Y16'], time: ['2001'] }, () => 0.1).replace('"Y15":0,', ''),
    /age has the wrong size/,
  ],
  'an empty file': ['', /is empty/],
  'a web page': ['<!DOCTYPE html><html><form></form></html>', /is a web page/],
  'an old workbook': [Buffer.from('d0cf11e0a1b11ae1', 'hex'), /save it as \.xlsx or CSV/],
  'gzip cut short': [gzipSync(PLAIN).subarray(0, 300), /damaged or cut short/],
  'a zip cut short': [zipOf({ 'a.csv': PLAIN }).subarray(0, 300), /damaged or cut short/],
  'an unknown column in `where`': [
    PLAIN,
    /no column "sex" for the option `where`/,
    { where: { sex: 'F' } },
  ],
  'an unknown shape': [PLAIN, /choose from RR, VH, VV/, { shape: 'TR' }],
};

for (const [name, [content, message, options]] of Object.entries(FAULTS)) {
  test(`refused: ${name}`, (t) =>
    assert.rejects(load(fileWith(t, content), options), inputError(message)));
}

/** Each case is a file, the message that it must get, the options that settle it and what is then read. */
const AMBIGUITIES = {
  'two sources': [
    long('year,age,source,rate', (y, a) => [
      `${y},${a},census,0.05`,
      `${y},${a},register,${rate(y, a)}`,
    ]),
    /2 sources.*\{ where: \{ source: 'census' \} \}/,
    { where: { source: 'register' } },
  ],
  'two age definitions': [
    long('year,age,agedef,rate', (y, a) => [
      `${y},${a},REACH,0.05`,
      `${y},${a},COMPLET,${rate(y, a)}`,
    ]),
    /two age definitions.*\{ shape: 'RR' \}/,
    { shape: 'RR' },
  ],
  'a schedule cut off at 37': [
    long('year,age,rate', (y, a) => `${y},${a},${rate(y, a)}`, { ages: range(15, 37) }),
    /cut off at age 37.*\{ ages: \[15, 37\] \}/,
    { ages: [15, 37] },
    rate,
    { ages: range(15, 37) },
  ],
  'no plausible unit': [scaled(100), /no unit.*plausible TFR.*\{ per: 100 \}/, { per: 100 }],
  'two plausible units': [
    scaled(4000),
    /fits two units.*\{ per: 1000 \}.* or \{ per: 10000 \}/,
    { per: 10_000 },
    (y, a) => 0.4 * rate(y, a),
  ],
  'unlabelled whole numbers': [
    joined(yearsAcross({ value: (y, a) => 10 * births(y, a) })),
    /rates or counts.*\{ values: /,
    { values: 'births' },
    (y, a) => 10 * births(y, a),
    { grid: 'births' },
  ],
  'no age column': [
    long('year,k,rate', (y, a) => `${y},${a},${rate(y, a)}`, { ages: [20, 21] }),
    /no age column.*\{ columns: \{ age: /,
    { columns: { age: 'k' }, ages: [20, 21] },
    rate,
    { ages: [20, 21] },
  ],
  'no year': [
    long('age,rate', (y, a) => `${a},${rate(y, a)}`, { years: [2001] }),
    /no column of years.*`year`/,
    { year: 2001 },
    rate,
    { years: [2001] },
  ],
  'a year of birth': [
    PLAIN.replace('year', 'Year of birth'),
    /child's or the mother's.*\{ columns: \{ year: 'Year of birth' \} \}/,
    { columns: { year: 'Year of birth' } },
  ],
  'two columns of values': [
    long('year,age,urban,rural', (y, a) => `${y},${a},0.05,${rate(y, a)}`),
    /\{ where: \{ heading: 'urban' \} \}/,
    { where: { heading: 'rural' } },
  ],
  'two sheets': [
    workbook({ Old: yearsAcross({ value: () => 0.05 }), New: yearsAcross() }),
    /\{ sheet: 'Old' \}/,
    { sheet: 'New' },
  ],
  'two decimal marks': [
    long(
      'year;age;rate',
      (y, a) => `${y};${a};${a === 15 ? '0.5' : comma((1000 * rate(y, a)).toFixed(3))}`,
    ),
    /give \{ decimal: 'comma' \} if 1,234 is under 2\./,
    { decimal: 'comma' },
    (y, a) => (a === 15 ? 0.0005 : rate(y, a)),
  ],
  'two populations': [
    long('region,year,age,rate', (y, a) => [
      `North,${y},${a},0.05`,
      `South,${y},${a},${rate(y, a)}`,
    ]),
    /2 populations.*`population` \(North, South\)/,
    { population: 'south' },
  ],
};

for (const [name, [content, message, options, ...expected]] of Object.entries(AMBIGUITIES)) {
  test(`settled by an option: ${name}`, async (t) => {
    const path = fileWith(t, content);
    await assert.rejects(load(path), inputError(message));
    assertRead(await load(path, options), ...expected);
  });
}

test('a file over the limit is refused unread', async (t) => {
  const path = fileWith(t, PLAIN);
  truncateSync(path, LIMITS.fileBytes + 1);
  await assert.rejects(load(path), inputError(/over the limit of 256 MB/));
});

test('archives that claim too much are refused unopened', async (t) => {
  const zip = Buffer.from(zipOf({ 'a.csv': [Buffer.from(PLAIN), { level: 0 }] }));
  zip.writeUInt32LE(LIMITS.unpackedBytes + 1, zip.indexOf('PK\x01\x02') + 24);
  await assert.rejects(
    load(fileWith(t, zip, 'a.zip')),
    inputError(/unpacked, is over the limit of 512 MB/),
  );
  const gzip = gzipSync(Buffer.alloc(400_000), { level: 0 });
  gzip.writeUInt32LE(LIMITS.fileBytes + 1, gzip.length - 4);
  await assert.rejects(
    load(fileWith(t, gzip)),
    inputError(/unpacked, is over the limit of 256 MB/),
  );
});

test('sparse files that would fill the memory are refused', async (t) => {
  const farCell = Object.assign([], { 99_999: Object.assign([], { 9999: 1 }) });
  await assert.rejects(
    load(fileWith(t, workbook({ Far: farCell }))),
    inputError(/limit of 20,000,000 cells/),
  );
  const cube = jsonStat('rates', { age: ['Y15'], time: ['2000'] }, () => 1).replace(
    '"size":[1,1]',
    '"size":[100000,100000]',
  );
  await assert.rejects(load(fileWith(t, cube)), inputError(/limit of 20,000,000 cells/));
  await assert.rejects(
    load(fileWith(t, `${PLAIN}1001,30,0.1\n`)),
    inputError(/limit of 1000 years/),
  );
  await assert.rejects(
    load(fileWith(t, ','.repeat(300_000))),
    inputError(/A line of table\.csv is over the limit/),
  );
});
