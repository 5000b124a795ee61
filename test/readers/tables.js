// Made-up tables for the readers' tests, and a check that they were read as they were written.
import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { range } from '#lib/numerics/vectors.js';
import { scratchFolder } from '../support/cli.js';
import { bellRate } from '../support/surfaces.js';

export const YEARS = range(2001, 2004);
export const AGES = range(15, 49);
export const GROUPS = [15, 20, 25, 30, 35, 40, 45];

export const rate = (year, age) => Number(bellRate(year, age).toFixed(5));
export const women = (year, age) => 40_000 + 137 * age + 11 * (year - 2000);
export const births = (year, age) => Math.round(rate(year, age) * women(year, age));
export const countedRate = (year, age) => births(year, age) / women(year, age);
export const perThousand = (year, age) => (1000 * rate(year, age)).toFixed(2);
export const comma = (number) => String(number).replace('.', ',');

/** One line for each year and age, under a header. */
export function long(header, row, { years = YEARS, ages = AGES } = {}) {
  return `${[header, ...years.flatMap((year) => ages.flatMap((age) => row(year, age)))].join('\n')}\n`;
}

/** Rows of cells with the years across. */
export function yearsAcross({
  corner = 'age',
  label = String,
  heading = String,
  value = rate,
  years = YEARS,
  ages = AGES,
} = {}) {
  return [
    [corner, ...years.map(heading)],
    ...ages.map((age) => [label(age), ...years.map((year) => value(year, age))]),
  ];
}

export const transposed = (rows) => rows[0].map((_, i) => rows.map((row) => row[i]));
export const joined = (rows, separator = ',') =>
  `${rows.map((row) => row.join(separator)).join('\n')}\n`;
export const PLAIN = long('year,age,rate', (year, age) => [[year, age, rate(year, age)].join()]);

/** Writes files into a scratch folder, and returns the folder. */
export function folderWith(t, files) {
  const folder = scratchFolder(t);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const fileWith = (t, content, name = 'table.csv') =>
  join(folderWith(t, { [name]: content }), name);

export const zipOf = (files) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([name, text]) => [
        name,
        typeof text === 'string' ? strToU8(text) : text,
      ]),
    ),
  );

/** Sets environment variables until the test ends. */
export function withEnvironment(t, variables) {
  const before = { ...process.env };
  Object.assign(process.env, variables);
  t.after(() => {
    for (const name of Object.keys(variables)) delete process.env[name];
    Object.assign(process.env, before);
  });
}

function sheetXml(rows) {
  const letters = (i) =>
    (i < 26 ? '' : letters(Math.floor(i / 26) - 1)) + String.fromCharCode(65 + (i % 26));
  const cell = (value, i, r) =>
    typeof value === 'number'
      ? `<c r="${letters(i)}${r}"><v>${value}</v></c>`
      : `<c r="${letters(i)}${r}" t="inlineStr"><is><t>${value.replace('<', '&lt;')}</t></is></c>`;
  const body = rows.map(
    (row, r) =>
      `<row r="${r + 1}">${row.map((value, i) => (value === '' ? '' : cell(value, i, r + 1))).join('')}</row>`,
  );
  return `<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>${body.join('')}</sheetData></worksheet>`;
}

/** A minimal .xlsx workbook, from rows by sheet name. */
export function workbook(sheets) {
  const names = Object.keys(sheets);
  const each = (format) => names.map((name, i) => format(name, i + 1)).join('');
  const schemas = 'http://schemas.openxmlformats.org';
  const relation = `${schemas}/officeDocument/2006/relationships`;
  const relations = (body) =>
    `<Relationships xmlns="${schemas}/package/2006/relationships">${body}</Relationships>`;
  const type = 'application/vnd.openxmlformats-officedocument.spreadsheetml';
  return zipOf({
    '[Content_Types].xml': `<Types xmlns="${schemas}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Override PartName="/xl/workbook.xml" ContentType="${type}.sheet.main+xml"/>${each((_, n) => `<Override PartName="/xl/worksheets/sheet${n}.xml" ContentType="${type}.worksheet+xml"/>`)}</Types>`,
    '_rels/.rels': relations(
      `<Relationship Id="r" Type="${relation}/officeDocument" Target="xl/workbook.xml"/>`,
    ),
    'xl/workbook.xml': `<workbook xmlns="${schemas}/spreadsheetml/2006/main" xmlns:r="${relation}"><sheets>${each((name, n) => `<sheet name="${name}" sheetId="${n}" r:id="rId${n}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relations(
      each(
        (_, n) =>
          `<Relationship Id="rId${n}" Type="${relation}/worksheet" Target="worksheets/sheet${n}.xml"/>`,
      ),
    ),
    ...Object.fromEntries(
      names.map((name, i) => [`xl/worksheets/sheet${i + 1}.xml`, sheetXml(sheets[name])]),
    ),
  });
}

/** A JSON-stat cube in Eurostat's manner, with sparse values. `value` takes one code of each dimension. */
export function jsonStat(label, dimensions, value) {
  const id = Object.keys(dimensions);
  const cells = id.reduce(
    (all, name) =>
      all.flatMap((cell) => dimensions[name].map((code) => ({ ...cell, [name]: code }))),
    [{}],
  );
  return JSON.stringify({
    version: '2.0',
    class: 'dataset',
    label,
    source: 'ESTAT',
    updated: '2025-03-01T23:00:00+0100',
    value: Object.fromEntries(
      cells.map((cell, i) => [i, value(cell)]).filter(([, number]) => number !== undefined),
    ),
    id,
    size: id.map((name) => dimensions[name].length),
    dimension: Object.fromEntries(
      id.map((name) => [
        name,
        { category: { index: Object.fromEntries(dimensions[name].map((code, i) => [code, i])) } },
      ]),
    ),
  });
}

/** A file in the HFD's layout. `row` gives each line's cells after the year. */
export function hfdFile(title, header, row, { release = '12/10/2023', years = YEARS } = {}) {
  const lines = long(
    header,
    (year, age) =>
      row(year, age).map((cells) =>
        [year, ...cells].map((cell) => String(cell).padEnd(9)).join(' '),
      ),
    { years, ages: range(12, 55) },
  );
  return `${title}\nLast modified: ${release}\n${lines}`;
}

export const openAge = (age) => ({ 12: '12-', 55: '55+' })[age] ?? age;

/** Asserts that a surface has just these years and ages, and these values. */
export function assertRead(
  surface,
  expected = rate,
  { years = YEARS, ages = AGES, grid = 'rates' } = {},
) {
  assert.deepEqual([surface.years, surface.ages], [years, ages]);
  for (const year of years) {
    for (const age of ages) {
      const [actual, wanted] = [surface[grid][surface.index(year, age)], expected(year, age)];
      const agree = Number.isNaN(wanted)
        ? Number.isNaN(actual)
        : Math.abs(actual - wanted) <= 1e-12 * (1 + wanted);
      assert.ok(agree, `${grid} in ${year} at age ${age}: ${actual}, expected ${wanted}`);
    }
  }
}
