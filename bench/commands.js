// What a user waits for at the command line, beside the time that Node takes to start and stop.
import { execFileSync } from 'node:child_process';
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

writeFileSync(join(cwd, 'rates.csv'), run([command, 'data', 'show', 'ITA', '--simulated']));
const bare = medianSeconds(9, ['--eval', '']);
const rows = [
  ['--help', medianSeconds(9, [command, '--help'])],
  ['forecast FILE, no data folder', medianSeconds(5, [command, 'forecast', 'rates.csv'], noData)],
].map(([what, seconds]) => ({ command: what, seconds, 'times bare Node': seconds / bare }));
console.log(String(new Table(rows, { caption: 'Median wall time' })));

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
