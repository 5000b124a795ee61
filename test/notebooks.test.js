import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { ESLint } from 'eslint';
import { Prose } from '#lib/notebook/book/markdown.js';
import { notebooksIn } from '#lib/notebook/find.js';
import { displaysOf, readNotebook, textOf } from '#lib/notebook/nbformat.js';
import { root } from './support/cli.js';

const eslint = new ESLint({
  cwd: root,
  overrideConfig: {
    files: ['**/*.ts'],
    rules: {
      // A cell shows its last expression, and a lesson's short functions need no annotation.
      '@typescript-eslint/no-unused-expressions': 'off',
      '@typescript-eslint/explicit-function-return-type': 'off',
      // An exercise's stub does not use its parameters yet.
      '@typescript-eslint/no-unused-vars': ['error', { args: 'none' }],
    },
  },
});

test('every code cell passes Prettier', () => {
  const script = join(root, 'scripts', 'format-notebooks.js');
  const { status, output } = spawnSync(process.execPath, [script, '--check']);
  assert.equal(status, 0, output.join(''));
});

for (const { path, name } of notebooksIn(join(root, 'notebooks'))) {
  const notebook = await readNotebook(path);
  const cells = (type) =>
    notebook.cells.filter((cell) => cell.cell_type === type).map((cell) => textOf(cell.source));

  test(`${name}: the code passes ESLint`, async () => {
    const code = cells('code').join('\n');
    const [{ messages }] = await eslint.lintText(code, { filePath: `${path}.ts` });
    const lines = code.split('\n');
    assert.deepEqual(
      messages.map(({ line, message }) => `${message} (${lines[line - 1]?.trim()})`),
      [],
    );
  });

  test(`${name}: the prose has a title, maths that can be set, and links that lead somewhere`, () => {
    const prose = new Prose();
    for (const text of cells('markdown')) {
      const html = prose.render(text, (address) => {
        const [file] = address.split('#');
        if (!/^https?:/.test(file))
          assert.ok(existsSync(join(dirname(path), decodeURI(file))), address);
        return address;
      });
      assert.doesNotMatch(html, /katex-error/, text);
    }
    assert.equal(prose.headings[0].level, 1);
  });

  test(`${name}: it is in the form that "run --save" writes`, () => {
    const file = readFileSync(path);
    assert.ok(file.length < 1_500_000);
    assert.ok(
      displaysOf(notebook).every(
        ({ data }) => !Object.keys(data).some((type) => type.includes('vega')),
      ),
    );
    assert.equal(notebook.metadata.kernelspec.name, 'lexis-lab');
    const shown = JSON.stringify(notebook, (key, value) => (key === 'image/png' ? '' : value));
    assert.doesNotMatch(
      shown,
      /["\s(]\/(home|Users|root|tmp|work)\//,
      'a path of the machine that ran it',
    );
  });
}
