// Slurm's commands are shell scripts here, which note how they were called.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { test } from 'node:test';
import { slurmExecutor } from 'lexis-lab';
import { isQueued } from '#lib/node/slurm/commands.js';
import { follow } from '#lib/node/slurm/follow.js';
import { withEnvironment } from '../readers/tables.js';
import { root, scratchFolder } from '../support/cli.js';
import { until } from '../support/slurm.js';
import { square } from '../support/tasks.js';

const TASK_PROGRAM = join(root, 'dist/node/slurm/array-task.js');
const withShell = { skip: process.platform === 'win32' && 'needs a POSIX shell' };
const FILTERS = { SQUEUE_STATES: 'R', SCANCEL_PARTITION: 'other', SLURM_CLUSTERS: 'third' };

/** Puts commands on the PATH that print these texts. `calls` gives the arguments of each call to one. */
function stubs(t, printed) {
  const folder = scratchFolder(t);
  const all = { sbatch: '101;far', squeue: 'CLUSTER: far', scancel: '', ...printed };
  for (const [command, text] of Object.entries(all)) {
    const path = join(folder, command);
    const filters =
      command === 'sbatch'
        ? ''
        : Object.keys(FILTERS)
            .map((name) => `$${name}`)
            .join('');
    writeFileSync(path, `#!/bin/sh\nprintf '%s\\n' "$*${filters}" >> "$0.log"\necho '${text}'\n`);
    chmodSync(path, 0o755);
  }
  withEnvironment(t, { ...FILTERS, PATH: folder + delimiter + process.env.PATH });
  const log = (command) => join(folder, `${command}.log`);
  const calls = (command) =>
    existsSync(log(command)) ? readFileSync(log(command), 'utf8').split('\n').slice(0, -1) : [];
  return { folder, calls };
}

test(
  "a job is watched and cancelled on its own cluster, without the user's filters",
  withShell,
  async (t) => {
    const { folder, calls } = stubs(t, { squeue: 'CLUSTER: far\n101_[0-1]' });
    const [stop, said] = [new AbortController(), []];
    const executor = slurmExecutor({ folder, onSubmit: (line) => said.push(line) });
    const running = executor.map(square, [2, 3], { signal: stop.signal });
    await until('a call to squeue', () => calls('squeue').length > 0);
    stop.abort();
    await assert.rejects(running, { name: 'AbortError' });
    assert.deepEqual(said, ['Slurm job 101 on far: 2 to do, in 2 tasks.']);
    assert.equal(calls('squeue')[0], '--clusters=far --noheader --format=%i --jobs=101');
    assert.deepEqual(calls('scancel'), ['--clusters=far 101']);
  },
);

for (const [listing, queued] of [
  ['CLUSTER: far', false],
  ['1010_1', false],
  ['CLUSTER: far\n101_7', true],
  ['101', true],
]) {
  test(`squeue's ${JSON.stringify(listing)} is matched by id`, withShell, async (t) => {
    const { calls } = stubs(t, { squeue: listing });
    assert.equal(await isQueued({ id: '101' }), queued);
    assert.deepEqual(calls('squeue'), ['--noheader --format=%i --jobs=101']);
  });
}

test(
  'results that appear after the job has ended are not submitted again',
  withShell,
  async (t) => {
    const { folder, calls } = stubs(t);
    const running = slurmExecutor({ folder, tasks: 1, settleSeconds: 600 }).map(square, [2, 3]);
    await until('the end of the job', () => calls('squeue').length > 0);
    const task = [TASK_PROGRAM, join(folder, /batch-\w+$/.exec(calls('sbatch')[0])[0])];
    execFileSync(process.execPath, task, { env: { ...process.env, SLURM_ARRAY_TASK_ID: '0' } });
    assert.deepEqual(
      (await running).map((result) => result.square),
      [4, 9],
    );
    assert.equal(calls('sbatch').length, 1);
  },
);

test(
  'files are looked for long after the job has ended, and squeue is left alone',
  withShell,
  async (t) => {
    const { calls } = stubs(t);
    let looksSinceEnd = 0;
    const collect = async () => calls('squeue').length > 0 && ++looksSinceEnd === 3;
    await follow({ id: '101' }, { collect, settleSeconds: 600 });
    assert.deepEqual([looksSinceEnd, calls('squeue').length, calls('scancel')], [3, 1, []]);
  },
);
