import assert from 'node:assert/strict';
import fs, { mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import { exportForecast, freeze } from 'lexis-lab';
import { writeFiles } from '#lib/node/write-files.js';
import { inputError } from '../support/assert.js';
import { scratchFolder } from '../support/cli.js';
import { madeUpSurface } from '../support/surfaces.js';

const EARLIER = { 'a.csv': 'old a', 'b.csv': 'old b', 'gone.csv': 'old', 'mine.txt': 'mine' };
const LATER = { 'a.csv': 'new a', 'new.csv': 'new', 'b.csv': 'new b' };
const write = (folder, files, options) =>
  writeFiles(folder, new Map(Object.entries(files)), options);

function contentsOf(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
}

/** Runs `body` while a function of fs fails, as on Windows, for the calls that `fails` picks. */
async function whileFailing(name, fails, body) {
  const real = fs[name];
  fs[name] = (...paths) => {
    if (fails(...paths)) throw Object.assign(new Error('busy'), { code: 'EBUSY' });
    return real(...paths);
  };
  syncBuiltinESMExports();
  try {
    await body();
  } finally {
    fs[name] = real;
    syncBuiltinESMExports();
  }
}

test('a set replaces the earlier one and leaves other files alone, with or without hard links', async (t) => {
  for (const linksFail of [false, true]) {
    const folder = scratchFolder(t);
    await write(folder, EARLIER);
    await whileFailing(
      'linkSync',
      () => linksFail,
      () => write(folder, LATER, { remove: ['gone.csv', 'a.csv', 'never.csv'] }),
    );
    assert.deepEqual(contentsOf(folder), { ...LATER, 'mine.txt': 'mine' });
  }
});

test('whichever file is held open, the earlier set stays whole and the message names the file', async (t) => {
  const folder = scratchFolder(t);
  await write(folder, EARLIER);
  for (const name of [...Object.keys(LATER), 'gone.csv']) {
    await whileFailing(
      name in LATER ? 'renameSync' : 'rmSync',
      (...paths) => paths.includes(join(folder, name)),
      () =>
        assert.rejects(
          write(folder, LATER, { remove: ['gone.csv'] }),
          inputError(new RegExp(`${name} cannot be replaced.*close it`)),
        ),
    );
    assert.deepEqual(contentsOf(folder), EARLIER);
  }
});

test('an earlier file that cannot be put back is kept, and the message says where', async (t) => {
  const folder = scratchFolder(t);
  await write(folder, EARLIER);
  let renames = 0;
  await whileFailing(
    'renameSync',
    () => ++renames > 1,
    () =>
      assert.rejects(
        write(folder, LATER),
        ({ message }) => readFileSync(/move (.*) to /.exec(message)[1], 'utf8') === 'old a',
      ),
  );
});

test('a folder in the place of a file stops the whole set', async (t) => {
  const folder = scratchFolder(t);
  await write(folder, EARLIER);
  mkdirSync(join(folder, 'new.csv'));
  await assert.rejects(write(folder, LATER), inputError(/new\.csv is a folder/));
  assert.deepEqual(contentsOf(folder), EARLIER);
});

test('a forecast whose period.csv is open in Excel leaves the earlier export', async (t) => {
  const folder = scratchFolder(t);
  const fit = await freeze().fit(madeUpSurface());
  await exportForecast(fit.forecast({ horizon: 2 }), folder);
  const earlier = contentsOf(folder);
  await whileFailing(
    'renameSync',
    (_, to) => to.endsWith('period.csv'),
    () =>
      assert.rejects(
        exportForecast(fit.forecast({ horizon: 3 }), folder),
        inputError(/period\.csv/),
      ),
  );
  assert.deepEqual(contentsOf(folder), earlier);
});
