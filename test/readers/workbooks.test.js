import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import { InputError, load, read } from 'lexis-lab';
import { openContainer } from '#lib/readers/grids/container.js';
import { inputError } from '../support/assert.js';
import { assertRead, folderWith, rate, workbook, yearsAcross, zipOf } from './tables.js';

/** The rates that fixtures/workbooks.py writes. */
const written = (year, age) => ((age - 14) * (50 - age) + (year > 2002 ? 10 : 0)) / 4000;
const refused = (contents, message, options) =>
  assert.rejects(read(contents, options), inputError(message));

const cell = (value, more = '') =>
  `<Cell ${more}><Data ss:Type="${typeof value === 'number' ? 'Number' : 'String'}">${value}</Data></Cell>`;

/** Excel 2003's XML, from the rows of each sheet. A row is a list of cells in XML. */
function spreadsheetMl(sheets, encoding = 'UTF-8') {
  const tables = Object.entries(sheets).map(
    ([name, rows]) =>
      `<Worksheet ss:Name="${name}"><Table>${rows.map((row) => `<Row>${row.join('')}</Row>`).join('\n')}</Table></Worksheet>`,
  );
  return `<?xml version="1.0" encoding="${encoding}"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">${tables.join('')}</Workbook>`;
}

function fixture(name) {
  if (name !== 'rates.xml') return readFileSync(new URL(`fixtures/${name}`, import.meta.url));
  const rows = yearsAcross({ value: written }).map((row) => row.map((value) => cell(value)));
  return Buffer.from(
    spreadsheetMl({ 'Notes &amp; sources': [[cell('Made up')]], Fécondité: rows }),
  );
}

/** A zip with one of its files changed. */
function edited(zip, path, edit) {
  const files = unzipSync(zip);
  return zipOf({ ...files, [path]: edit(strFromU8(files[path])) });
}

/** A zip whose contents give one file another size. It is stored, so that any size may be claimed. */
function claiming(zip, path, size) {
  const bytes = Buffer.from(edited(zip, path, (xml) => [Buffer.from(xml), { level: 0 }]));
  bytes.writeUInt32LE(size, bytes.lastIndexOf(path) - 22);
  return bytes;
}

async function rowsOf(text) {
  const { sheets, candidates } = await openContainer('table.xls', Buffer.from(text, 'latin1'));
  return [...(sheets ?? candidates)][0].head.map(({ cells }) => cells);
}

for (const name of ['rates.xls', 'rates.ods', 'rates.xml', 'rates.html', 'xlwt.xls']) {
  test(`${name} is read by its bytes, and refused when it is cut short`, async () => {
    const bytes = fixture(name);
    assertRead(await read(bytes), written);
    await refused(bytes.subarray(0, Math.floor(0.7 * bytes.length)), /damaged or cut short/);
  });
}

test('a sheet is chosen by name in every kind of workbook', async () => {
  for (const name of ['rates.xls', 'rates.ods', 'rates.xml']) {
    assertRead(await read(fixture(name), { sheet: 'FÉCONDITÉ' }), written);
    await refused(fixture(name), /no sheet "x".*Notes & sources, Fécondité/, { sheet: 'x' });
  }
});

test('folders and zips are searched for .xls and .ods', async (t) => {
  for (const name of ['rates.xls', 'rates.ods']) {
    assertRead(await load(folderWith(t, { [name]: fixture(name) })), written);
    assertRead(await read(zipOf({ [name]: fixture(name) })), written);
  }
});

test('an .xls with a password, or of Excel 95, is named as such', async () => {
  const start = fixture('xlwt.xls').indexOf(Buffer.from('0908100000060500', 'hex'));
  const locked = fixture('xlwt.xls');
  locked.writeUInt16LE(0x2f, start + 20);
  await refused(locked, /password-protected workbook: open it and save/);
  const old = fixture('xlwt.xls');
  old.writeUInt16LE(0x500, start + 4);
  await refused(old, /Excel 95 or earlier: open it and save/);
});

test('an .xls with one far cell is refused before its sheet is filled', async () => {
  const far = fixture('xlwt.xls');
  const firstCell = far.indexOf(Buffer.from('fd000a0000000000', 'hex'));
  far.writeUInt16LE(60_000, firstCell + 4);
  far.writeUInt16LE(16_000, firstCell + 6);
  await refused(far, /limit of 20,000,000 cells/);
});

test('a damaged workbook is read or refused, and never crashes', async () => {
  const names = fc.constantFrom('rates.xls', 'xlwt.xls', 'rates.ods', 'rates.xml', 'rates.html');
  const changes = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 8 });
  const property = fc.asyncProperty(names, changes, async (name, bytes) => {
    const file = fixture(name);
    for (const [at, byte] of bytes) file[at % file.length] = byte;
    await openContainer(name, file).catch((error) => assert.ok(error instanceof InputError, error));
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

test('an .ods is measured by its values, not by its empty or repeated cells', async () => {
  const withRow = (cell) =>
    edited(fixture('rates.ods'), 'content.xml', (xml) =>
      xml.replace(
        /^[^]*(?=<\/table:table>)/,
        `$&<table:table-row table:number-rows-repeated="900000"><table:table-cell table:number-columns-repeated="16000" ${cell}/></table:table-row>`,
      ),
    );
  assertRead(await read(withRow('table:style-name="ce1"')), written);
  await refused(withRow('office:value-type="float" office:value="1"'), /20,000,000 cells/);
});

test('the rows that an .ods repeats on each printed page are read', async () => {
  const ods = edited(fixture('rates.ods'), 'content.xml', (xml) =>
    xml.replace(/<table:table-row [^]*?<\/table:table-row>/g, (row) =>
      row.includes('>15 ans<') ? `<table:table-header-rows>${row}</table:table-header-rows>` : row,
    ),
  );
  assertRead(await read(ods), written);
});

test('one sheet is read from a workbook that is too large as a whole', async () => {
  const sheets = { Estimates: yearsAcross(), 'Medium variant': yearsAcross({ value: () => 0.05 }) };
  const large = claiming(workbook(sheets), 'xl/worksheets/sheet2.xml', 600 * 2 ** 20);
  await refused(large, /128 MB: read one sheet.*`sheet`.*Estimates, Medium variant/);
  await refused(large, /128 MB: keep only/, { sheet: 'Medium variant' });
  assertRead(await read(large, { sheet: 'estimates' }));
  assertRead(await read(large, { name: 'WPP2024_FERT_F01.xlsx' }));
});

test('an .xlsx may leave out the addresses of its rows and cells', async () => {
  for (const address of [/ r="\w+"/g, / r="\d+"/g, / r="[A-Z]\d+"/g, / r="[BD]?\d*[05]"/g]) {
    const bare = edited(workbook({ Rates: yearsAcross() }), 'xl/worksheets/sheet1.xml', (xml) =>
      xml.replace(address, ''),
    );
    assertRead(await read(bare), rate);
  }
});

test("Excel 2003's XML skips columns by index and by merging", async () => {
  const sheet = [
    [cell('<B>\xa3\xf3d\xbc</B>', 'ss:MergeAcross="1"'), cell('<![CDATA[<15]]>')],
    ['<Cell><Comment><Data>A note</Data></Comment></Cell>', cell(1.234, 'ss:Index="3"')],
  ];
  const rows = await rowsOf(spreadsheetMl({ A: sheet }, 'ISO-8859-2'));
  assert.deepEqual(rows, [
    ['Łódź', '', '<15'],
    ['', '', '1.234e+0'],
  ]);
});

test("a web page gives its text and its innermost tables, and a footnote's mark is no digit", async () => {
  const rows = await rowsOf(
    `<html><style>td > b {}</style><table><tr><td><h1>Fecundidad &amp; edad</h1>
    <TABLE><TR><TH rowspan=2>Edad<TH colspan="4">A&ntilde;o
    <TR><TD>2001<TD>2002<TD>2003<TD>2004
    <TR><TD>15&ndash;19<br>a&ntilde;os<TD>1&nbsp;200<TD>12<sup>1</sup><TD><b>3</b><TD>4</TABLE></td></tr></table></html>`,
  );
  assert.deepEqual(rows, [
    ['Fecundidad & edad'],
    ['Edad', 'Año', '', '', ''],
    ['', '2001', '2002', '2003', '2004'],
    ['15–19 años', '1 200', '12¹', '3', '4'],
  ]);
  const noted = String(fixture('rates.html')).replace('>0.06075<', '>0.06075<sup>9</sup><');
  assert.match(noted, /<sup>/);
  assertRead(await read(noted), written);
  await refused('<html>\n<table><tr><td>Log in<td>2024</table></html>', /is a web page/);
});
