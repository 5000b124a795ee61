import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { readNotebook, textOf } from '#lib/notebook/nbformat.js';
import { root } from '../support/cli.js';

const folder = join(root, 'notebooks');

async function codeOf(...path) {
  const { cells } = await readNotebook(join(folder, ...path));
  return cells.filter((cell) => cell.cell_type === 'code').map((cell) => textOf(cell.source));
}

for (const name of readdirSync(folder).filter((file) => /^lesson-.*\.ipynb$/.test(file))) {
  test(`${name}: its solutions have the same checks, made strict`, async () => {
    const isCheck = (code) => code.includes('checkExercise(');
    const asked = (await codeOf(name)).filter(isCheck);
    const solved = (await codeOf('solutions', name)).filter(isCheck);
    assert.ok(asked.length > 0);
    assert.deepEqual(
      solved,
      asked.map((code) => code.replace(/\n}\);$/, '\n  strict: true,\n});')),
    );
  });
}

test('"Your own data" has ten code cells', async () => {
  assert.equal((await codeOf('07-your-own-data.ipynb')).length, 10);
});
