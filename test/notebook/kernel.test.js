import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { MIME } from '#lib/teaching/mime.js';
import { scratchFolder } from '../support/cli.js';
import { withKernel } from '../support/kernel.js';
import { eventually, SURFACE_CELL } from '../support/notebooks.js';

test('the kernel, in a folder with no node_modules', async (t) => {
  const folder = scratchFolder(t);
  await withKernel(folder, async ({ kernel, execute, progress }) => {
    const ask = (type, code) => kernel.request(type, { code, cursor_pos: code.length });
    assert.equal((await execute(SURFACE_CELL)).text, '');

    await t.test('checks cells against the types of lexis-lab', async () => {
      const { status, ename, evalue } = await execute(`surface.until('2000');`);
      assert.deepEqual([status, ename], ['error', 'CompileError']);
      assert.match(evalue, /1:15 - Argument of type 'string' is not assignable/);
    });

    await t.test('completes and explains the API', async () => {
      assert.ok((await ask('complete_request', 'surface.unt')).matches.includes('until'));
      assert.match((await ask('inspect_request', 'show')).data['text/plain'], /function show\(/);
    });

    await t.test('lends its dependencies, and itself to a module of the user', async () => {
      const cell = `import { Matrix } from 'ml-matrix';\nimport { total } from './helper';\nMatrix.eye(total).trace()`;
      const writeHelper = (terms) =>
        writeFileSync(
          join(folder, 'helper.ts'),
          `import { sum } from 'lexis-lab';\nexport const total = sum([${terms}]);`,
        );
      assert.match((await execute(cell)).text, /Cannot find module '.\/helper'/);
      writeHelper([1, 2]);
      assert.equal((await execute(cell)).text, '3\n');
      writeHelper([1, 2, 3]);
      await eventually(async () => (await execute(cell)).text === '6\n', 20);
    });

    await t.test('shows a bare surface, fit or forecast as a small table', async () => {
      await execute('const fit = await freeze().fit(surface);');
      for (const code of [
        'surface',
        'fit',
        'fit.forecast({ horizon: 5 })',
        'freeze().fit(surface)',
      ]) {
        const { data } = (await execute(code)).outputs.at(-1);
        assert.match(data['text/html'], /<table>/);
        assert.match(data['text/plain'], /MADEUP/);
        assert.ok(data['text/plain'].split('\n').length < 30, code);
      }
    });

    await t.test('shows things in order within their cell, awaited or not', async () => {
      const { outputs } = await execute(
        'show(fanChart(fit.forecast({ horizon: 5 }).tfr())); show(surface); const done = true;',
      );
      assert.deepEqual(
        outputs.map(({ data }) => Object.keys(data)[0]),
        [MIME.vega, 'text/html'],
      );
    });

    await t.test(
      'carries variables into shorthand properties, and lets a cell run twice',
      async () => {
        const cell = `import { sum } from 'lexis-lab';\nconst copy = { women, firstAge };\nsum(Object.values(copy))`;
        assert.equal((await execute(cell)).text, '50015\n');
        assert.equal((await execute(cell)).text, '50015\n');
        assert.equal((await execute('const sum = 1;\nsum')).text, '1\n');
      },
    );

    await t.test('loses none of a flood of lines', async () => {
      const { text } = await execute('for (let i = 0; i < 3000; i++) console.log(i);');
      assert.deepEqual(text.trim().split('\n').map(Number), [...Array(3000).keys()]);
    });

    await t.test(
      'gives bad input one line, and fails a cell for an error that nothing awaited',
      async () => {
        const refused = await execute('surface.until(1800)');
        assert.match(refused.text, /^InputError: .*\n$/);
        const unawaited = await execute(`void Promise.reject(new Error('lost'));`);
        assert.deepEqual([unawaited.status, unawaited.evalue], ['error', 'lost']);
      },
    );

    await t.test(
      "a traceback names the cell's functions, and nothing of the kernel's",
      async () => {
        const { traceback } = await execute(
          `function check() { throw new Error('low'); }\ncheck();`,
        );
        assert.deepEqual(traceback, ['Error: low', '    at check (in a cell)']);
      },
    );

    await t.test("replaces a display of tslab's own in place", async () => {
      const { outputs } = await execute(
        `import { newDisplay } from 'tslab';\nconst place = newDisplay();\nplace.text('one');\nplace.text('two');`,
      );
      assert.deepEqual(
        outputs.map(({ data }) => data),
        [{ 'text/plain': 'two' }],
      );
    });

    await t.test('shows a warning loudly, once', async () => {
      const { outputs } = await execute(`import { mixture } from 'lexis-lab';
        for (const again of [1, 2]) await mixture().fit(surface, { chains: 2, warmup: 20, draws: 10 });`);
      const warnings = outputs.map(({ data }) => data['text/html']);
      assert.match(warnings.join(), /role="alert".*R-hat/);
      assert.equal(new Set(warnings).size, warnings.length);
    });

    await t.test(
      'reports progress, and an interrupt stops the workers',
      { skip: process.platform === 'win32' },
      async () => {
        const pid = Number((await execute('process.pid')).text);
        await execute(
          'const workers = () => (process.report.getReport() as any).workers.length;\nlet atWork = 0;',
        );
        progress.length = 0;
        const fitting =
          execute(`const long = mixture().fit(surface, { chains: 2, warmup: 100, draws: 20000 });
        setInterval(() => (atWork ||= workers()), 20);
        await long;`);
        await eventually(() => progress.length > 0);
        process.kill(pid, 'SIGINT');
        const { status, text, outputs } = await fitting;
        assert.deepEqual([status, text, outputs.length], ['error', 'Interrupted.\n', 1]);
        assert.equal(progress.at(-1).fraction, 1);
        assert.equal((await execute('[atWork > 0, workers()].join()')).text, 'true,0\n');
      },
    );
  });
});
