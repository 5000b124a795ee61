import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { MIME } from '#lib/teaching/mime.js';
import { scratchFolder } from '../support/cli.js';
import { withKernel } from '../support/kernel.js';

function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

/** An ES package that names its code and its types only under `exports`. */
function writePackage(folder, name, code, condition = 'default') {
  const exports = { types: './lib/types.d.ts', [condition]: './lib/code.js' };
  writeFiles(join(folder, 'node_modules', name), {
    'package.json': JSON.stringify({ name, version: '1.0.0', type: 'module', exports }),
    'lib/types.d.ts':
      'export const answer: number;\nexport default function twice(x: number): number;',
    'lib/code.js': `${code}\nexport default (x) => 2 * x;`,
  });
}

test('what a cell can import', (t) => {
  const folder = scratchFolder(t);
  return withKernel(folder, async ({ execute, valueOf }) => {
    await t.test('vega and vega-lite, with their types', async () => {
      const drawn = await valueOf(
        `import * as vega from 'vega';
         import { compile, normalize, type TopLevelSpec } from 'vega-lite';
         const spec: TopLevelSpec = { data: { values: [{ a: 1 }] }, mark: 'bar', encoding: { x: { field: 'a' } } };
         const compiled = compile(spec).spec;
         const [normal, runtime] = [normalize(spec), vega.parse(compiled)];`,
        `const view = new vega.View(runtime, { renderer: 'none' });\nawait view.toSVG()`,
      );
      assert.match(drawn, /^<svg.*mark-rect/);
      assert.match((await execute('view.width("wide")')).text, /'string' is not assignable/);
      assert.match((await execute(`const bad: TopLevelSpec = 1;`)).text, /not assignable/);
    });

    await t.test('and show takes the specification', async () => {
      const { outputs, text } = await execute(`import { show } from 'lexis-lab';\nshow(spec)`);
      assert.equal(text, '');
      assert.equal(outputs[0].data[MIME.vega].marks[0].type, 'rect');
      assert.ok('image/png' in outputs[0].data);
    });

    await t.test("the user's packages that await, or that only `import` can load", async () => {
      const cell = `import twice, { answer } from 'awaits';\ntwice(answer)`;
      assert.match((await execute(cell)).text, /Cannot find module 'awaits'/);
      writePackage(folder, 'awaits', 'export const answer = await Promise.resolve(21);');
      assert.equal(await valueOf(cell), '42');
      assert.match((await execute('answer.length')).text, /does not exist on type 'number'/);
      writePackage(folder, 'import-only', 'export const answer = 7;', 'import');
      assert.equal(await valueOf(`import * as only from 'import-only';`, 'only.answer'), '7');
    });

    await t.test("the same from the user's own modules", async () => {
      writeFiles(folder, {
        'lib/helper.ts': `import { answer } from 'awaits';
          export { version } from 'vega-lite';
          export const later = async () => answer + (await import('import-only')).answer;`,
        'slow.mjs': 'export const slow = await Promise.resolve(3);',
      });
      const cell = `import { later, version } from './lib/helper';
        import { slow } from './slow.mjs';
        [await later(), version[0], slow].join()`;
      assert.equal(await valueOf(cell), '28,6,3');
    });

    await t.test('`await import`, whose result keeps its type in later cells', async () => {
      await valueOf(`const fs = await import('node:fs');\nconst vl = await import('vega-lite');`);
      assert.equal(
        await valueOf(`[fs.existsSync('.'), fs.default.existsSync('.'), typeof vl.compile].join()`),
        'true,true,function',
      );
      assert.match((await execute('fs.existSync')).text, /Did you mean 'existsSync'/);
      assert.equal(
        await valueOf(`const which = 'aw' + 'aits';\n(await import(which)).answer`),
        '21',
      );
      assert.equal(
        await valueOf(`import(which + '-not').catch(({ code }) => code)`),
        'MODULE_NOT_FOUND',
      );
    });

    await t.test('a package that fails to load fails its cell, and no other', async () => {
      writePackage(
        folder,
        'broken',
        `export const answer = await Promise.reject(new Error('no table'));`,
      );
      writeFiles(folder, { 'uses.ts': `export { answer as lost } from 'broken';` });
      assert.equal((await execute(`import { lost } from './uses';`)).evalue, 'no table');
      assert.equal(await valueOf('answer'), '21');
    });

    await t.test("a cell that tslab's `@module` tag makes a module", async () => {
      const cells = [
        '/** @module rates */\nexport const low = 1.3;',
        `import { low } from './rates';\nlow`,
      ];
      assert.equal(await valueOf(...cells), '1.3');
    });

    await t.test(
      'a busy loop after an import can be interrupted',
      { skip: process.platform === 'win32' },
      async () => {
        const cell = `import { answer } from 'awaits';\nprocess.kill(process.pid, 'SIGINT');\nwhile (answer);`;
        assert.equal((await execute(cell)).evalue, 'Interrupted.');
      },
    );
  });
});
