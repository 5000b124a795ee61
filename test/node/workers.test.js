import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { workerExecutor } from '#lib/node/threads/executor.js';
import { range } from '#lib/numerics/vectors.js';
import { inputError } from '../support/assert.js';
import { scratchFolder } from '../support/cli.js';
import { eventually } from '../support/notebooks.js';
import { heartbeat, mishap, square } from '../support/tasks.js';

test('every input is run once, on a worker, and outputs keep their order', async () => {
  for (const count of [0, 1, 2, 37]) {
    const ended = [];
    const inputs = range(0, count - 1);
    const onResult = (_, index) => void ended.push(index);
    const outputs = await workerExecutor.map(square, inputs, { threads: 3, onResult });
    assert.deepEqual(
      outputs.map((output) => output.square),
      inputs.map((x) => x * x),
    );
    assert.deepEqual(
      ended.sort((a, b) => a - b),
      inputs,
    );
    assert.ok(outputs.every((output) => output.threadId > 0));
  }
});

test('bad input found on a worker is still bad input', async () => {
  await assert.rejects(workerExecutor.map(square, [1, -1], { threads: 3 }), inputError(/Negative/));
});

test('an abort ends a busy worker, and the pool lives on', async (t) => {
  const file = join(scratchFolder(t), 'beats');
  const stop = new AbortController();
  const onFraction = (fraction) => fraction > 0 && stop.abort(new Error('stopped'));
  await assert.rejects(
    workerExecutor.map(heartbeat, [file], { threads: 3, signal: stop.signal, onFraction }),
    /stopped/,
  );
  await sleep(500);
  const { size } = statSync(file);
  await sleep(300);
  assert.equal(statSync(file).size, size);
  assert.equal((await workerExecutor.map(square, [3], { threads: 3 }))[0].square, 9);
});

test('neighbouring inputs stay on one thread, however long their results take to store', async () => {
  const onResult = (_, index) => sleep(1 + (index % 3));
  const outputs = await workerExecutor.map(square, range(1, 200), { threads: 2, onResult });
  const changes = outputs.filter(
    ({ threadId }, i) => i > 0 && threadId !== outputs[i - 1].threadId,
  );
  // Each theft takes half of what is left, so there are at most log₂ 200 of them.
  assert.ok(changes.length <= 16, `${changes.length} changes of thread`);
});

test('a thread that dies, or data that cannot be copied, fail the work and not the pool', async () => {
  const options = { threads: 1 };
  await assert.rejects(workerExecutor.map(mishap, ['exit'], options), /exited with code 3/);
  await assert.rejects(workerExecutor.map(mishap, ['output'], options), /could not be cloned/);
  await assert.rejects(workerExecutor.map(square, [() => 1], options), /could not be cloned/);
  assert.equal((await workerExecutor.map(square, [3], options))[0].square, 9);
});

test('work that waits for a busy thread can be stopped, and the other work goes on', async (t) => {
  const [busy, waiting] = [new AbortController(), new AbortController()];
  const file = join(scratchFolder(t), 'beats');
  const onFraction = () => waiting.abort(new Error('second'));
  const first = workerExecutor.map(heartbeat, [file], {
    threads: 1,
    signal: busy.signal,
    onFraction,
  });
  await assert.rejects(
    workerExecutor.map(square, [2], { threads: 1, signal: waiting.signal }),
    /second/,
  );
  const { size } = statSync(file);
  await eventually(() => statSync(file).size > size);
  busy.abort(new Error('first'));
  await assert.rejects(first, /first/);
});
