import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { backtest, lee, load } from 'lexis-lab';
import { inputError } from '../support/assert.js';
import { lexisLab, scratchFolder } from '../support/cli.js';
import { csvOf, madeUpSurface } from '../support/surfaces.js';

const csv = csvOf(madeUpSurface({ firstYear: 1981, lastYear: 2020, women: 50_000 }));

const MISTAKES = {
  'a column that is not recognised': {
    text: 'year,k,rate\n2000,20,0.1\n2000,21,0.1\n2001,20,0.1\n2001,21,0.1\n',
    library: [load, /\{ columns: \{ age: 'k' \} \}/],
    command: [['forecast'], /--column age=k/],
  },
  'a number out of range': {
    library: [
      async (path) => backtest(['freeze'], { data: [await load(path)], forecastDraws: 0 }),
      /^forecastDraws is 0/,
    ],
    command: [['backtest', '--forecast-draws', '0'], /: --forecast-draws is 0/],
  },
  "a model's setting": {
    library: [async (path) => lee({ ceiling: 1 }).fit(await load(path)), /\{ ceiling: 'auto' \}/],
    command: [['forecast', '--model', 'lee', '--set', 'ceiling=1'], /--set ceiling=auto/],
  },
};

for (const [name, { text = csv, library, command }] of Object.entries(MISTAKES)) {
  test(`${name}: the library names its option, and the command its flag`, async (t) => {
    const cwd = scratchFolder(t);
    const path = join(cwd, 'mine.csv');
    writeFileSync(path, text);
    await assert.rejects(library[0](path), inputError(library[1]));
    const [[verb, ...flags], pattern] = command;
    const { code, stderr } = await lexisLab([verb, path, ...flags], { cwd });
    assert.equal(code, 2);
    assert.match(stderr, pattern);
  });
}

test('a case that fails on a worker thread names the flag too', async (t) => {
  const cwd = scratchFolder(t);
  writeFileSync(join(cwd, 'mine.csv'), csv);
  const args = [
    'backtest',
    'mine.csv',
    '--model',
    'lee',
    '--set',
    'ceiling=1',
    '--origins',
    '2005',
  ];
  await lexisLab([...args, '--out', 'out'], { cwd });
  assert.match(readFileSync(join(cwd, 'out', 'cases.csv'), 'utf8'), /--set ceiling=auto/);
});
