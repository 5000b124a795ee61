// What a user waits for at the command line, beside the time that Node takes to start and stop.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { quantile, Table } from 'lexis-lab';
import { command } from '../test/support/cli.js';

const cwd = mkdtempSync(join(tmpdir(), 'lexis-bench-'));
process.on('exit', () => rmSync(cwd, { recursive: true }));
const noData = { LEXIS_LAB_DATA: '', LEXIS_LAB_CACHE: cwd };

const run = (args, env) =>
  execFileSync(process.execPath, args, { cwd, env: { ...process.env, ...env }, stdio: 'pipe' });

function medianSeconds(times, args, env) {
  const seconds = Array.from({ length: times }, () => {
    const start = performance.now();
    run(args, env);
    return (performance.now() - start) / 1000;
  });
  return quantile(seconds, 0.5);
}

/** Makes a process say, as it ends, what all its threads have used. */
const REPORT_USE = `data:text/javascript,${encodeURIComponent(
  "process.on('exit', () => console.error('\\n' + JSON.stringify(process.resourceUsage())))",
)}`;

/** The medians of a command's wall time, CPU time and peak memory. Undefined if it is refused. */
function usageOf(times, args) {
  const runs = [];
  while (runs.length < times) {
    const start = performance.now();
    const { status, stderr } = spawnSync(
      process.execPath,
      ['--import', REPORT_USE, command, ...args],
      { cwd, encoding: 'utf8' },
    );
    if (status !== 0) return undefined;
    const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.trim().split('\n').at(-1));
    runs.push([
      (performance.now() - start) / 1000,
      (userCPUTime + systemCPUTime) / 1e6,
      maxRSS / 1024,
    ]);
  }
  const [wall, cpu, megabytes] = [0, 1, 2].map((i) =>
    quantile(
      runs.map((each) => each[i]),
      0.5,
    ),
  );
  return { 'wall, s': wall, 'CPU, s': cpu, 'peak, MB': Math.round(megabytes) };
}

writeFileSync(join(cwd, 'rates.csv'), run([command, 'data', 'show', 'ITA', '--simulated']));
const bare = medianSeconds(9, ['--eval', '']);
const rows = [
  ['--help', medianSeconds(9, [command, '--help'])],
  ['forecast FILE, no data folder', medianSeconds(5, [command, 'forecast', 'rates.csv'], noData)],
].map(([what, seconds]) => ({ command: what, seconds, 'times bare Node': seconds / bare }));
console.log(String(new Table(rows, { caption: 'Median wall time' })));

// Only the UN's files have Niger, and without them `--all` would not be the whole world.
const niger = usageOf(5, ['forecast', 'Niger']);
if (niger) {
  const forecasts = [
    { command: 'forecast Italy', ...usageOf(5, ['forecast', 'Italy']) },
    { command: 'forecast Niger', ...niger },
    {
      command: 'forecast --all',
      ...usageOf(1, ['forecast', '--all', '--threads', '2']),
    },
  ];
  console.log(String(new Table(forecasts, { caption: '\nForecasts from the data folder' })));
} else {
  console.log('\nForecasts from the data folder are skipped: run "lexis-lab data fetch".');
}

if (process.env.LEXIS_LAB_DATA) {
  const [baselines, all] = [
    ['freeze', 'myrskyla'],
    ['freeze', 'myrskyla', 'pooled'],
  ].map((models) =>
    medianSeconds(1, [command, 'backtest', '--model', ...models, '--out', models.join('-')]),
  );
  const row = {
    'with pooled, s': all,
    'freeze and myrskyla, s': baselines,
    ratio: all / baselines,
  };
  console.log(String(new Table([row], { caption: '\nThe standard back-test' })));
} else {
  console.log('\nThe standard back-test is skipped: set LEXIS_LAB_DATA.');
}
