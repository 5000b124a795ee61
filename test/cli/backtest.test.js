import assert from 'node:assert/strict';
import { appendFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { csvFormat, csvParse } from 'd3-dsv';
import { lexisLab, scratchFolder } from '../support/cli.js';
import { needsSlurm, startSlurm, until } from '../support/slurm.js';
import { bellRate, madeUpSurface } from '../support/surfaces.js';

/** A user's model, which logs each fit, and hangs at one case until the file `go` exists. */
const MODEL = `
import { appendFileSync, existsSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { myrskyla } from '${import.meta.resolve('lexis-lab')}';
const file = (name) => new URL(name, import.meta.url);
export default {
  name: 'mine',
  async fit(surface, options) {
    const name = surface.population + surface.lastYear;
    if (name === 'A1996' && !existsSync(file('go'))) {
      writeFileSync(file('hung'), process.env.SLURM_JOB_ID ?? 'here');
      await sleep(120000);
    }
    appendFileSync(file('fits'), name + '\\n');
    return myrskyla().fit(surface, options);
  },
};`;

function workspace(t) {
  const cwd = scratchFolder(t);
  const rows = ['A', '=1+1'].flatMap((population, phase) => {
    const { years, ages } = madeUpSurface();
    return years.flatMap((year) =>
      ages.map((age) => ({ population, year, age, rate: bellRate(year, age, phase) })),
    );
  });
  writeFileSync(join(cwd, 'rates.csv'), csvFormat(rows));
  writeFileSync(join(cwd, 'model.mjs'), MODEL);
  const read = (...path) =>
    existsSync(join(cwd, ...path)) ? readFileSync(join(cwd, ...path), 'utf8') : '';
  const run = (args, env) =>
    lexisLab(
      ['backtest', 'rates.csv', '--origins', '1995-1998', '--forecast-draws', '50', ...args],
      {
        cwd,
        env: { LEXIS_LAB_DATA: '', ...env },
      },
    );
  return { cwd, read, run, release: () => appendFileSync(join(cwd, 'go'), '') };
}

const fitsIn = (text) => text.trim().split('\n');

test('backtest writes its tables and report, and shows what failed', async (t) => {
  const { read, run } = workspace(t);
  const { code, stdout, stderr } = await run([
    '--model',
    'freeze',
    'myrskyla',
    'mixture',
    '--out',
    'o',
  ]);
  assert.equal(code, 0, stderr);
  assert.match(stdout, /mixture failed in 8 of 8 cases/);
  const summary = csvParse(read('o', 'summary.csv'));
  assert.equal(
    summary.columns.join(),
    'model,cases,failed,rate_rmse,tfr_mae,cohort_mape,crps,coverage50,coverage80,coverage95',
  );
  assert.deepEqual(
    summary.map((row) => row.failed),
    ['0', '0', '8'],
  );
  const cases = csvParse(read('o', 'cases.csv'));
  assert.deepEqual(new Set(cases.map((row) => row.population)), new Set(['A', "'=1+1"]));
  assert.equal(cases.filter((row) => /births and exposure/.test(row.error)).length, 8);
  assert.equal(csvParse(read('o', 'by-horizon.csv')).length, 30);
  assert.match(read('o', 'report.html'), /myrskyla has the lowest rate RMSE.*<svg.*Failed fits/s);
});

test('bad options get one line and exit code 2', async (t) => {
  const { run } = workspace(t);
  for (const [args, pattern] of [
    [['--model', 'frieze'], /use freeze/],
    [['--model', 'absent.js'], /no file absent.js/],
    [['--set', 'colour=red'], /fits none of the models/],
    [['--sbatch=--time=1'], /--executor slurm/],
    [['--origins', '2000-1990'], /rising ranges/],
  ]) {
    const { code, stderr } = await run(args);
    assert.equal(code, 2, stderr);
    assert.match(stderr, pattern);
    assert.equal(stderr.trim().split('\n').length, 1);
  }
});

test('a killed run resumes, and loses only the case in progress', async (t) => {
  const { cwd, read, run, release } = workspace(t);
  const args = ['--model', 'model.mjs', '--threads', '1', '--out', 'o'];
  const killed = run(args);
  await until('the hanging case', () => read('hung'));
  killed.child.kill('SIGKILL');
  await killed;
  assert.equal(readdirSync(join(cwd, 'o', 'finished-cases')).length, 2);
  release();
  assert.equal((await run(args)).code, 0);
  assert.equal(fitsIn(read('fits')).length, 8);
  assert.equal(csvParse(read('o', 'cases.csv')).length, 8);
});

test(
  'on Slurm, a killed task is made good and the numbers are the local ones',
  needsSlurm,
  async (t) => {
    const { env, slurm } = await startSlurm(t);
    const { read, run, release } = workspace(t);
    const models = ['--model', 'freeze', 'model.mjs'];
    const cluster = ['--executor', 'slurm', '--tasks', '2', '--out', "it's $(here) 100%"];
    const running = run([...models, ...cluster, '--sbatch=--comment=a b;c'], env);
    const task = await until('the hanging case', () => read('hung'));
    assert.match(slurm('scontrol', 'show', 'job', task), /Comment=a b;c/);
    release();
    slurm(
      'scancel',
      ...slurm('squeue', '--noheader', '--array', '--format=%i')
        .split('\n')
        .filter((id) => id.endsWith('_0')),
    );
    const { code, stderr } = await running;
    assert.equal(code, 0, stderr);
    assert.deepEqual(
      [...stderr.matchAll(/(\d+) to do/g)].map((match) => match[1]),
      ['16', '3'],
    );
    assert.equal(fitsIn(read('fits')).length, 8);

    assert.equal((await run([...models, '--out', 'local'])).code, 0);
    assert.equal(read(cluster.at(-1), 'cases.csv'), read('local', 'cases.csv'));

    const refused = await run([...models, '--executor', 'slurm', '--sbatch=--partition=none'], env);
    assert.equal(refused.code, 2);
    assert.match(refused.stderr, /sbatch refused.*partition/i);
  },
);
