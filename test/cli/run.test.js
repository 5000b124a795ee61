import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { MIME } from '#lib/teaching/mime.js';
import { lexisLab, scratchFolder } from '../support/cli.js';
import {
  eventually,
  isolated,
  isRunning,
  printed,
  prose,
  readJson,
  SURFACE_CELL,
  writeNotebook,
} from '../support/notebooks.js';

const run = (folder, ...args) => lexisLab(['run', ...args], { cwd: folder, env: isolated(folder) });

const NOTE_PID = `import { writeFileSync } from 'node:fs';
writeFileSync('pid', String(process.pid));`;
const kernelPid = (folder) =>
  eventually(
    () => existsSync(join(folder, 'pid')) && Number(readFileSync(join(folder, 'pid'), 'utf8')),
  );

test('run writes notebooks, figures and pages, and --save keeps figures as PNG only', async (t) => {
  const folder = scratchFolder(t);
  const source = writeNotebook(join(folder, 'notebooks', 'solutions', 'a b.ipynb'), [
    prose('# A title'),
    SURFACE_CELL,
    'await show(fanChart((await freeze().fit(surface)).forecast({ horizon: 5 }).tfr()));',
    `import { isFullRun } from 'lexis-lab';\n[isFullRun(), process.env.LEXIS_LAB_DATA].join()`,
  ]);
  mkdirSync(join(folder, 'data'));
  const { code, stdout, stderr } = await run(folder, '--full', '--save', '--data', 'data');
  assert.equal(code, 0, stderr);
  assert.match(stdout, /solutions\/a b: .* 1 figure\n/);

  const live = readJson(folder, 'book', 'solutions', 'a b.ipynb');
  const figure = live.cells[2].outputs.at(-1).data;
  assert.deepEqual(Object.keys(figure), [MIME.vega, MIME.vegaLite, 'image/png', 'text/plain']);
  assert.match(printed(live.cells[3]), /^true,.*lexis lab-.*data\n$/);
  const png = readFileSync(join(folder, 'book', 'figures', 'solutions', 'a b-01.png'));
  assert.equal(png.toString('base64'), figure['image/png']);
  assert.match(
    readFileSync(join(folder, 'book', 'index.html'), 'utf8'),
    /solutions\/a%20b\.html">A title/,
  );

  const saved = readJson(source).cells[2].outputs.at(-1).data;
  assert.deepEqual(Object.keys(saved), ['image/png', 'text/plain']);
  assert.deepEqual(Object.keys(readJson(source).cells[2].outputs.at(-1).metadata), ['image/png']);
  assert.ok(saved['image/png'].length < figure['image/png'].length);
});

test('a failing cell stops the run, is named, and leaves no kernel or changed file', async (t) => {
  const folder = scratchFolder(t);
  const source = writeNotebook(join(folder, 'one.ipynb'), [
    prose('Text'),
    `${NOTE_PID}\nsetInterval(() => {}, 1000);`,
    `throw new RangeError('no <such> cohort');`,
    `writeFileSync('reached', '');`,
  ]);
  writeNotebook(join(folder, 'two.ipynb'), ['for (;;);']);
  const before = readFileSync(source, 'utf8');
  const { code, stderr } = await run(folder, 'one.ipynb', 'two.ipynb', '--jobs', '2', '--save');
  assert.equal(code, 1);
  assert.match(stderr, /one\.ipynb, cell 3 .* failed:\nRangeError: no <such> cohort/);
  assert.equal(isRunning(await kernelPid(folder)), false);
  assert.equal(readFileSync(source, 'utf8'), before);
  assert.ok(!existsSync(join(folder, 'reached')) && !existsSync(join(folder, 'book', 'two.ipynb')));
  assert.match(readFileSync(join(folder, 'book', 'index.html'), 'utf8'), /no &lt;such&gt; cohort/);
  assert.match(readFileSync(join(folder, 'book', 'one.html'), 'utf8'), /"stderr".*no &lt;such&gt;/);
});

test('notebooks that cache fits run in turn, and beside the others', async (t) => {
  const folder = scratchFolder(t);
  const notebook = (name, code) =>
    writeNotebook(join(folder, 'notebooks', `${name}.ipynb`), [
      `import * as fs from 'node:fs';\n${code}`,
    ]);
  notebook('a', `// cache: true\nfs.writeFileSync('fitted', '');`);
  notebook('b', `// cache: true\nfs.renameSync('fitted', 'reused');`);
  notebook('c', `while (!fs.existsSync('reused')) await new Promise((go) => setTimeout(go, 50));`);
  const { code, stderr } = await run(folder, '--jobs', '2');
  assert.equal(code, 0, stderr);
  assert.deepEqual(stderr.match(/\w(?=\.ipynb)/g), ['a', 'c', 'b']);
});

test('a kernel that dies is reported with its cell', async (t) => {
  const folder = scratchFolder(t);
  writeNotebook(join(folder, 'one.ipynb'), ['process.exit(7);']);
  const { code, stderr } = await run(folder, 'one.ipynb');
  assert.equal(code, 1);
  assert.match(stderr, /cell 1 .*\nThe kernel died \(exit code 7\)/);
});

for (const [signal, cell, exitCode] of [
  ['SIGTERM', 'for (;;);', 130],
  ['SIGKILL', 'await new Promise(() => {});', null],
]) {
  test(
    `${signal} to the runner ends its kernel`,
    { skip: process.platform === 'win32' },
    async (t) => {
      const folder = scratchFolder(t);
      writeNotebook(join(folder, 'one.ipynb'), [`${NOTE_PID}\n${cell}`]);
      const running = run(folder, 'one.ipynb');
      const pid = await kernelPid(folder);
      running.child.kill(signal);
      assert.equal((await running).code, exitCode);
      await eventually(() => !isRunning(pid));
    },
  );
}

test('bad input gets one line and exit code 2, before any notebook runs', async (t) => {
  const folder = scratchFolder(t);
  const refused = async (args, pattern) => {
    const { code, stderr } = await run(folder, ...args);
    assert.equal(code, 2, stderr);
    assert.match(stderr, /^lexis-lab: .*\n$/);
    assert.match(stderr, pattern);
  };
  await refused([], /no notebooks folder.*init/);
  writeNotebook(join(folder, 'notebooks', 'mixture.ipynb'), ['1']);
  writeNotebook(join(folder, 'mixture.ipynb'), ['1']);
  writeFileSync(join(folder, 'text.ipynb'), 'not JSON');
  writeFileSync(join(folder, 'old.ipynb'), '{"nbformat": 3}');
  await refused(['mixtrue'], /did you mean mixture/);
  await refused(['mix', 'text.ipynb'], /text\.ipynb .*not JSON/);
  await refused(['--jobs', '0'], /--jobs is 0/);
  await refused(['old.ipynb'], /nbformat 4/);
  await refused(['--out', 'notebooks'], /another --out/);
  await refused(['notebooks', 'mixture.ipynb'], /rename one/);
  await refused(['--out', 'text.ipynb'], /cannot be written/);
});
