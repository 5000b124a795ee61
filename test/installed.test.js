import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { findProgram } from '#lib/notebook/programs.js';
import { root, scratchFolder } from './support/cli.js';
import { isolated } from './support/notebooks.js';

const wanted = process.env.LEXIS_LAB_TEST_INSTALL;
/** An install from git packs a tarball and installs that, so `git` alone tests most of both. */
const skipOf = (source) =>
  !(wanted === 'git' ? source.includes('git') : wanted) &&
  'set LEXIS_LAB_TEST_INSTALL=1: it installs from the npm registry';

const PROGRAM = `import { fanChart, freeze, load, type Forecast, type Surface } from 'lexis-lab';
import type { LexisWeights, MixtureSettings } from 'lexis-lab';

// Settings written out in full for release 0.1 need none of the later ones.
export const settings: MixtureSettings = { young: 'gamma', old: 'weibull', axis: 'cohort', trend: false, correlated: false };
export const weights: LexisWeights = { noise: 0.002, trendWeight: 1e6, shapeWeight: 100, shock: 0 };

const surface: Surface = await load('ITA', { standIn: true });
const forecast: Forecast = (await freeze().fit(surface)).forecast({ horizon: 5 });
// @ts-expect-error A year is a number.
export const mistake = () => surface.until('2000');
console.log(fanChart(forecast.tfr()).alt);
`;

/** Runs a program with no shell, and gives its standard output. */
async function run(folder, program, args, env) {
  const options = { cwd: folder, env: { ...process.env, ...env } };
  try {
    return (await promisify(execFile)(program, args, options)).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

function npm(folder, args, env) {
  const script = process.env.npm_execpath ?? realpathSync(findProgram('npm'));
  return run(
    folder,
    process.execPath,
    [script, '--no-audit', '--no-fund', '--prefer-offline', ...args],
    env,
  );
}

/** A git repository of the working tree's files, so that uncommitted changes are tested too. */
async function repositoryIn(scratch) {
  const folder = join(scratch, 'source');
  const files = await run(root, 'git', [
    'ls-files',
    '-z',
    '--cached',
    '--others',
    '--exclude-standard',
  ]);
  for (const file of files.split('\0').filter((file) => file && existsSync(join(root, file)))) {
    cpSync(join(root, file), join(folder, file));
  }
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.org'];
  for (const args of [
    ['init'],
    ['add', '.'],
    [...author, 'commit', '--no-gpg-sign', '-qm', 'Test'],
  ]) {
    await run(folder, 'git', args);
  }
  return ['--allow-git=root', `git+${pathToFileURL(folder)}`];
}

async function tarballIn(scratch) {
  const packed = await npm(root, [
    'pack',
    '--json',
    '--ignore-scripts',
    '--pack-destination',
    scratch,
  ]);
  // npm 12 gives an object by package name, where earlier ones give a list.
  return [join(scratch, Object.values(JSON.parse(packed))[0].filename)];
}

// Each gives the arguments of `npm install`, as environment.md has them.
for (const [source, prepare] of Object.entries({
  'a tarball': tarballIn,
  'a git URL': repositoryIn,
})) {
  test(
    `installed from ${source}, in a folder with a space`,
    { skip: skipOf(source) },
    async (t) => {
      const scratch = scratchFolder(t);
      const [project, workspace] = [
        join(scratch, 'my project'),
        join(scratch, 'my project', 'my lab'),
      ];
      const lexisLab = (folder, ...args) =>
        npm(folder, ['exec', '--offline', '--no', '--', 'lexis-lab', ...args], isolated(scratch));
      mkdirSync(project);
      await npm(project, ['install', '--prefix', project, ...(await prepare(scratch))]);

      await t.test('init, then run', async () => {
        await lexisLab(project, 'init', 'my lab');
        await lexisLab(workspace, 'run', '02');
        assert.match(
          readFileSync(join(workspace, 'book', 'index.html'), 'utf8'),
          /Scorecard.*simulated/,
        );
      });

      await t.test('forecast, by default and with a model that samples on threads', async () => {
        await lexisLab(workspace, 'forecast', 'ITA', '--simulated', '--out', 'a b');
        await lexisLab(
          workspace,
          'forecast',
          'GBRTENW',
          '--simulated',
          '--model',
          'mixture',
          '--chains',
          '2',
          '--draws',
          '20',
          '--out',
          'c d',
        );
        for (const out of ['a b', 'c d'])
          assert.ok(existsSync(join(workspace, out, 'report.html')));
      });

      await t.test('a strict TypeScript program compiles against the types, and runs', async () => {
        writeFileSync(join(project, 'program.mts'), PROGRAM);
        const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
        await run(project, process.execPath, [
          tsc,
          '--strict',
          '--module',
          'nodenext',
          '--target',
          'es2022',
          'program.mts',
        ]);
        assert.match(
          await run(project, process.execPath, ['program.mjs'], isolated(scratch)),
          /simulated/,
        );
      });
    },
  );
}
