import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { notebooksIn } from '#lib/notebook/find.js';
import { lexisLab, root, scratchFolder } from '../support/cli.js';

const names = (folder) => notebooksIn(join(folder, 'notebooks')).map(({ name }) => name);

test('init copies every notebook, and a second time restores only what is missing', async (t) => {
  const folder = join(scratchFolder(t), 'my lab');
  assert.equal((await lexisLab(['init', folder])).code, 0);
  assert.deepEqual(names(folder), names(root));

  const [edited, removed] = notebooksIn(join(folder, 'notebooks'));
  writeFileSync(edited.path, 'my work');
  rmSync(removed.path);
  assert.match((await lexisLab(['init', folder])).stdout, /^Wrote 1 file .*kept/);
  assert.equal(readFileSync(edited.path, 'utf8'), 'my work');
  assert.deepEqual(names(folder), names(root));

  writeFileSync(
    join(folder, 'script.mjs'),
    `import { sum } from 'lexis-lab'; console.log('' + sum([1, 2]));`,
  );
  assert.equal(String(execFileSync(process.execPath, ['script.mjs'], { cwd: folder })), '3\n');
});

test('init refuses a file', async () => {
  const { code, stderr } = await lexisLab(['init', join(root, 'package.json')]);
  assert.equal(code, 2);
  assert.match(stderr, /is a file/);
});
