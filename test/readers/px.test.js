import assert from 'node:assert/strict';
import { test } from 'node:test';
import { load, read } from 'lexis-lab';
import { openContainer } from '#lib/readers/grids/container.js';
import { inputError } from '../support/assert.js';
import { AGES, assertRead, folderWith, perThousand, rate, YEARS, zipOf } from './tables.js';

const strings = (items) => items.map((item) => `"${item}"`).join(',\r\n');
const RATES = `CHARSET="ANSI";
TITLE="Fertility rates by age "
"and year";
UNITS="per 1,000 women";
STUB="age";
HEADING="year";
VALUES("age")=${strings(AGES.map((age) => `${age} years`))};
CODES("age")=${strings(AGES.map((_, i) => i))};
VALUES("year")=${strings(YEARS)};
DATA=
${AGES.map((age) => YEARS.map((year) => perThousand(year, age)).join(' ')).join('\n')}
;
`;
const SMALL = 'MATRIX="m";\nSTUB="place";\nHEADING="year";\nVALUES("place")="A","B";\n';
const TWO_YEARS = `${SMALL}VALUES("year")="2001","2002";\n`;

/** A file's title, notes and rows, with the cells of each row joined. */
async function opened(contents) {
  const { candidates, notes } = await openContainer('a.px', Buffer.from(contents));
  const [grid] = candidates;
  const rows = [];
  grid.each((cells) => rows.push(cells.join('|')));
  return { title: grid.title, notes, rows };
}

test('a PC-Axis file is read, alone, in a folder or in a zip', async (t) => {
  assertRead(await read(RATES));
  assertRead(await load(folderWith(t, { 'rates.PX': RATES })));
  assertRead(await read(zipOf({ 'rates.px': RATES })));
  const { title } = await opened(RATES);
  assert.deepEqual(title, ['Fertility rates by age and year', 'per 1,000 women']);
});

test('dots are missing, a dash is nil, and a point is always the decimal mark', async () => {
  const { rows } = await opened(`${TWO_YEARS}NOTE="a;b=c";DATA="....","-"\t1.234 7;`);
  assert.deepEqual(rows.slice(1), ['A|2001|..', 'A|2002|0', 'B|2001|1.234e+0', 'B|2002|7']);
});

test('the years may come from TIMEVAL alone', async () => {
  for (const years of ['(A1),"2001","2002"', '(A1, "2001"-"2002")', '(A1),"2001-2002"']) {
    const { rows } = await opened(`${SMALL}TIMEVAL("year")=TLIST${years};DATA=1 2 3 4;`);
    assert.deepEqual(rows.slice(1, 3), ['A|2001|1', 'A|2002|2']);
  }
  const { rows } = await opened(`${SMALL}TIMEVAL("year")=TLIST(Q1),"20011","20012";DATA=1 2 3 4;`);
  assert.equal(rows[2], 'A|2001Q2|2');
});

test('rows with KEYS come in any order, and those left out are zeros', async () => {
  const { rows } = await opened(`STUB="place","order";HEADING="year";VALUES("year")="2001";
    VALUES("place")="A","A";CODES("place")="01","02";KEYS("place")=CODES;
    VALUES("order")="1st","2nd, or later";KEYS("order")=VALUES;
    DATA=\n"02","1st",5\n"01","2nd, or later",3;`);
  assert.deepEqual(rows.slice(1), [
    'A (01)|1st|2001|0',
    'A (01)|2nd, or later|2001|3',
    'A (02)|1st|2001|5',
    'A (02)|2nd, or later|2001|0',
  ]);
});

test('English is taken where it is whole, and each content has its own unit', async () => {
  const file = `LANGUAGE="sv";LANGUAGES="sv","en";TITLE="Födda";TITLE[en]="Births";
    STUB="mått";STUB[en]="measure";CONTVARIABLE="mått";CONTVARIABLE[en]="measure";UNITS="antal";
    VALUES("mått")="Födda","Tal";VALUES[en]("measure")="Births","Rate";
    UNITS[en]("Rate")="per 1,000";DATA=1 2;`;
  assert.deepEqual(await opened(file), {
    title: ['Births'],
    notes: [],
    rows: ['measure|value', 'Births|1', 'Rate, per 1,000|2'],
  });
  assert.equal((await opened(file.replace(',"Rate";', ';'))).rows[1], 'Födda|1');
});

test('the code page is the stated one, unless the bytes are Unicode', async () => {
  const named = (start, place, encoding = 'latin1') =>
    Buffer.from(`${start}\n${TWO_YEARS.replace('"A"', `"${place}"`)}DATA=1 2 3 4;`, encoding);
  for (const [bytes, place] of [
    [named('CODEPAGE="windows-1250";', '\xa3\xf3d\x9f'), 'Łódź'],
    [named('CODEPAGE="windows-1250";', 'Łódź', 'utf8'), 'Łódź'],
    [named('', 'M\xa0laga'), 'Málaga'],
  ]) {
    const { rows, notes } = await opened(bytes);
    assert.deepEqual([rows[1], notes], [`${place}|2001|1`, []]);
  }
});

test('a faulty PC-Axis file is refused with the place of the fault', async () => {
  const keyed = `${TWO_YEARS}KEYS("place")=VALUES;\nDATA=\n"A",1 2\n`;
  const many = (name) => `VALUES("${name}")=${strings([...Array(5000).keys()])};`;
  for (const [text, message] of [
    [`${TWO_YEARS}DATA=1 2 3;`, /3 values for 4 cells/],
    [`${TWO_YEARS}DATA=1,5 2,5 3,5 4,5;`, /8 values for 4 cells/],
    [`${TWO_YEARS}DATA=1 2 3 4`, /DATA have no end/],
    [`${TWO_YEARS}DATA=\n1 2\n3 four;`, /line 8: "four" is not a number/],
    [`${SMALL}VALUES("year")="2001`, /line 5 has no whole PC-Axis keyword/],
    [`${SMALL}DATA=1 2;`, /"year" has no VALUES/],
    [keyed, /DATA have no end/],
    [`${keyed}"C",1 2;`, /line 9: "C" is not a key of place/],
    [`${keyed}"A",1 2;`, /line 9 repeats/],
    [`STUB="a","b";${many('a')}${many('b')}DATA=1;`, /limit of 20,000,000 cells/],
  ]) {
    await assert.rejects(opened(text), inputError(message));
  }
});

function pxWeb(ageCode, value) {
  return JSON.stringify({
    columns: [
      { code: 'Alder', text: 'age', type: 'd' },
      { code: 'Tid', text: 'year', type: 't' },
      { code: 'X1', text: 'Fertility rates 2001-2004', type: 'c' },
    ],
    comments: [],
    data: AGES.flatMap((age) =>
      YEARS.map((year) => ({ key: [ageCode(age), String(year)], values: [value(year, age)] })),
    ),
  });
}

test("PxWeb's JSON is read, unless its ages are only positions", async () => {
  const value = (year, age) => (year === 2002 && age === 30 ? '..' : `${perThousand(year, age)}0`);
  assertRead(await read(pxWeb(String, value)), (year, age) =>
    value(year, age) === '..' ? NaN : rate(year, age),
  );
  await assert.rejects(read(pxWeb((age) => String(age - 15), perThousand)), inputError(/age/));
});
