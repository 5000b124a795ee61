import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { load, read, readAll } from 'lexis-lab';
import { inputError } from '../support/assert.js';
import { scratchFolder } from '../support/cli.js';
import { csvOf, madeUpSurface } from '../support/surfaces.js';

const truth = madeUpSurface({ firstYear: 2010, lastYear: 2015, women: 50_000 });
const csv = csvOf(truth);
const bytes = strToU8(csv);
const without = (column) =>
  csv
    .split('\n')
    .map((line) => line.split(',').toSpliced(column, 1).join(','))
    .join('\n');

test('text, bytes, a Blob, gzip and zip give the births that were written', async () => {
  const half = bytes.length >> 1;
  const forms = [
    csv,
    bytes,
    bytes.slice().buffer,
    Buffer.from(`padding${csv}`).subarray(7),
    new Blob([csv]),
    gzipSync(csv),
    Buffer.concat([gzipSync(bytes.subarray(0, half)), gzipSync(bytes.subarray(half))]),
    Buffer.concat([gzipSync(csv), Buffer.alloc(64)]),
    zipSync({ 'inner/mine.csv': bytes, 'README.txt': strToU8('Hello.') }),
  ];
  for (const form of forms) assert.deepEqual((await read(form)).births, truth.births);
});

test('read gives what load gives for the same file', async (t) => {
  const path = join(scratchFolder(t), 'mine.csv');
  writeFileSync(path, csv);
  const expected = (await load(path, { ages: [20, 40] })).toData();
  assert.deepEqual((await read(bytes, { name: 'mine.csv', ages: [20, 40] })).toData(), expected);
  assert.deepEqual(
    (await read(new File([csv], 'mine.csv'), { ages: [20, 40] })).toData(),
    expected,
  );
});

test('women come from a second file', async () => {
  const surface = await read(without(3), { exposure: without(2) });
  assert.deepEqual([surface.births, surface.exposure], [truth.births, truth.exposure]);
});

test('a list of files is read as a folder is', async () => {
  const files = ['Italy', 'Sweden'].map((name) => {
    const text = csv.replace(/^(?=\d)/gm, `${name},`).replace('year', 'country,year');
    return new File([text], `${name}.csv`);
  });
  assert.deepEqual(
    (await readAll(files)).map(({ population }) => population),
    ['Italy', 'Sweden'],
  );
  assert.equal((await read(files, { population: 'SWE' })).source.name, 'Sweden.csv');
  await assert.rejects(read(files), inputError(/2 populations.*the option `population`/));
});

test('what is not the whole contents of a file is refused', async () => {
  const packed = gzipSync(csv);
  const wrongSum = Buffer.from(packed);
  wrongSum[packed.length - 6] ^= 1;
  const refusals = [
    ['rates.csv', /give load its path/],
    [Promise.resolve(csv), /await/],
    [undefined, /give bytes, text or a File/],
    [[], /no table/],
    [new Uint8Array(0), /^data /],
    [packed.subarray(0, -20), /damaged or cut short/],
    [packed.subarray(0, -4), /damaged or cut short/],
    [wrongSum, /damaged or cut short/],
  ];
  for (const [contents, pattern] of refusals)
    await assert.rejects(read(contents), inputError(pattern));
});
