import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { inspect } from 'node:util';
import { csvParseRows } from 'd3-dsv';
import fc from 'fast-check';
import { formatCsv } from '#lib/core/csv.js';
import { nearest } from '#lib/core/errors.js';
import { pack, unpack } from '#lib/core/pack.js';
import { Table } from '#lib/core/table.js';
import { VERSION } from '#lib/core/version.js';

test("the version is package.json's", () => {
  const manifest = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url)));
  assert.equal(VERSION, manifest.version);
});

test('packed data come back exactly, NaN and infinities too', () => {
  const data = fc.record(
    {
      text: fc.string({ unit: 'grapheme' }),
      grids: fc.array(fc.float64Array()),
      x: fc.double().filter((x) => !Object.is(x, -0)),
    },
    { noNullPrototype: true },
  );
  fc.assert(
    fc.property(data, (value) => assert.deepEqual(unpack(pack(value)), value)),
    { seed: 1 },
  );
});

test('what cannot be packed or is cut short is refused', () => {
  assert.throws(() => pack({ counts: new Int32Array(2) }), /"counts" cannot be saved/);
  assert.throws(() => unpack(pack([new Float64Array(3)]).subarray(0, -1)), /end early/);
});

test('text in CSV stays text', () => {
  const property = fc.property(fc.string(), (text) => {
    const [, [field, number]] = csvParseRows(formatCsv(['a', 'b'], [[text, -1.5]]));
    assert.ok(field === text || field === `'${text}`);
    assert.doesNotMatch(field, /^\s*[=+\-@]/);
    assert.equal(number, '-1.5');
  });
  fc.assert(property, { seed: 1, examples: [['=1+1'], ['a,"b"\nc']] });
});

test('a table escapes its text, and shows only the ends of many rows', () => {
  const rows = Array.from({ length: 500 }, (_, i) => ({ '<b>': '<script>', i }));
  const table = new Table(rows, { caption: '<i>', notes: ['<i>'], warnings: ['<i>'], maxRows: 4 });
  assert.doesNotMatch(table.toHtml(), /<(b|i|script)>/);
  assert.match(inspect(table), /WARNING: <i>\n.*\n.* 0\n.* 1\n….*\n.*498\n.*499\n/);
  assert.equal(csvParseRows(table.toCsv()).length, 501);
});

test('near spellings come first', () => {
  assert.deepEqual(nearest('itl', ['SWE', 'ITA', 'USA'], 1), ['ITA']);
});
