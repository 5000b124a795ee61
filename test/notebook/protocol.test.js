import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Dealer, Request, Subscriber } from 'zeromq';
import { KERNEL_SCRIPT, kernelspec } from '#lib/notebook/kernel/kernelspec.js';
import { Wire } from '#lib/notebook/wire.js';
import { scratchFolder } from '../support/cli.js';
import { eventually, isolated } from '../support/notebooks.js';

const KEY = 'a key for the test';
/** What JupyterLab and nbclient send with a cell's code. */
const EXECUTE = {
  silent: false,
  store_history: true,
  user_expressions: {},
  allow_stdin: true,
  stop_on_error: true,
};

/** A kernel, and a front end that keeps every message from it. */
async function connect(t) {
  const folder = scratchFolder(t);
  const ports = ['shell', 'iopub', 'control', 'stdin', 'hb'].map((name) => [`${name}_port`, 0]);
  const file = join(folder, 'connection.json');
  writeFileSync(
    file,
    JSON.stringify({ transport: 'tcp', ip: '127.0.0.1', key: KEY, ...Object.fromEntries(ports) }),
  );
  const child = fork(KERNEL_SCRIPT, [file], {
    env: { ...process.env, ...isolated(folder) },
    execArgv: [],
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  t.after(() => child.kill('SIGKILL'));
  const [addresses] = await once(child, 'message');

  const wire = new Wire(KEY);
  const sockets = {
    shell: new Dealer(),
    control: new Dealer(),
    iopub: new Subscriber(),
    hb: new Request(),
  };
  const received = [];
  for (const [channel, socket] of Object.entries(sockets)) {
    socket.linger = 0;
    socket.connect(addresses[channel]);
    t.after(() => socket.close());
    if (channel === 'hb') continue;
    void (async () => {
      for await (const frames of socket) received.push({ channel, ...wire.decode(frames) });
    })();
  }
  sockets.iopub.subscribe();

  async function send(type, content = {}, channel = 'shell', signer = wire) {
    const { id, frames } = signer.encode(type, content);
    await sockets[channel].send(frames);
    return () => received.filter(({ parent }) => parent.msg_id === id);
  }

  /** Waits for a request's end. Gives its reply, and what was published between busy and idle. */
  async function finish(answers, replied = true) {
    const on = (wanted) => answers().filter(({ channel }) => (channel === 'iopub') === wanted);
    await eventually(
      () => on(true).at(-1)?.content.execution_state === 'idle' && (!replied || on(false)[0]),
    );
    const [busy, ...published] = on(true).slice(0, -1);
    assert.equal(busy.content.execution_state, 'busy');
    return {
      type: on(false)[0]?.header.msg_type,
      reply: on(false)[0]?.content,
      published: published.map(({ header, content }) => [header.msg_type, content]),
    };
  }

  await eventually(
    async () => (
      await send('kernel_info_request'),
      received.some(({ channel }) => channel === 'iopub')
    ),
  );
  const ask = async (...request) => finish(await send(...request));
  const start = (code, options) => send('execute_request', { code, ...EXECUTE, ...options });
  const execute = async (...cell) => finish(await start(...cell));
  return { child, sockets, send, finish, ask, start, execute };
}

test("the kernel follows Jupyter's messaging specification", async (t) => {
  const { child, sockets, send, finish, ask, start, execute } = await connect(t);
  const text = (value) => ({ data: { 'text/plain': value }, metadata: {} });

  await t.test('kernel_info, on both channels, and the heartbeat', async () => {
    for (const channel of ['shell', 'control']) {
      const { type, reply } = await ask('kernel_info_request', {}, channel);
      assert.deepEqual(
        [type, reply.status, reply.protocol_version],
        ['kernel_info_reply', 'ok', '5.3'],
      );
      assert.match(`${reply.language_info.name} ${reply.language_info.version}`, /^typescript 5\./);
    }
    await sockets.hb.send('ping');
    assert.equal(String(await sockets.hb.receive()), 'ping');
  });

  await t.test('a cell publishes its input, its streams and its result', async () => {
    const code = `let x = 1; console.log('out'); console.error('err'); x + 1`;
    const { reply, published } = await execute(code);
    assert.deepEqual(reply, {
      status: 'ok',
      execution_count: 1,
      payload: [],
      user_expressions: {},
    });
    assert.deepEqual(published, [
      ['execute_input', { code, execution_count: 1 }],
      ['stream', { name: 'stdout', text: 'out\n' }],
      ['stream', { name: 'stderr', text: 'err\n' }],
      ['execute_result', { ...text('2'), execution_count: 1 }],
    ]);
  });

  await t.test('a failure is one error message, and the reply repeats it', async () => {
    const { reply, published } = await execute(`throw new RangeError('no cohort');`);
    const { status, execution_count, ...failure } = reply;
    assert.deepEqual(
      [status, execution_count, failure.ename, failure.evalue],
      ['error', 2, 'RangeError', 'no cohort'],
    );
    assert.deepEqual(published.slice(1), [['error', failure]]);
  });

  await t.test('silent code runs unseen, and neither it nor unstored code is counted', async () => {
    const silent = await execute(`x = 5; console.log('out'); x`, { silent: true });
    assert.deepEqual([silent.published, silent.reply.execution_count], [[], 2]);
    const { published } = await execute('x', { store_history: false });
    assert.deepEqual(published.at(-1), ['execute_result', { ...text('5'), execution_count: 2 }]);
  });

  await t.test('user_expressions come back in the reply', async () => {
    const { reply } = await execute('x++;', { user_expressions: { good: 'x * 2', bad: 'y' } });
    assert.deepEqual(reply.user_expressions.good, { status: 'ok', ...text('12') });
    assert.match(reply.user_expressions.bad.evalue, /Cannot find name 'y'/);
    assert.equal(reply.status, 'ok');
  });

  await t.test('history, by tail, range and search', async () => {
    const history = async (query) =>
      (await ask('history_request', { raw: true, ...query })).reply.history;
    await execute('x++;');
    assert.deepEqual(await history({ hist_access_type: 'tail', n: 1, output: true }), [
      [1, 4, ['x++;', '6']],
    ]);
    assert.equal((await history({ hist_access_type: 'tail', n: 500 })).length, 4);
    assert.deepEqual(await history({ hist_access_type: 'range', session: 0, start: 3, stop: 4 }), [
      [1, 3, 'x++;'],
    ]);
    assert.deepEqual(await history({ hist_access_type: 'search', pattern: '?+*', unique: true }), [
      [1, 4, 'x++;'],
    ]);
  });

  await t.test('a failure drops the waiting cells, unless stop_on_error is off', async () => {
    for (const [stop_on_error, status] of [
      [true, 'aborted'],
      [false, 'ok'],
    ]) {
      await start('await new Promise((_, fail) => setTimeout(fail, 200));', { stop_on_error });
      const [cell, question] = [await start('x = 100;'), await send('comm_info_request')];
      assert.equal((await finish(cell)).reply.status, status);
      assert.equal((await finish(question)).reply.status, 'ok');
      const { published } = await execute('x === 100');
      assert.equal(published.at(-1)[1].data['text/plain'], String(!stop_on_error));
    }
  });

  await t.test('is_complete, and cursors that count code points', async () => {
    assert.deepEqual((await ask('is_complete_request', { code: 'if (x) {' })).reply, {
      status: 'incomplete',
      indent: '  ',
    });
    assert.deepEqual((await ask('is_complete_request', { code: 'x' })).reply, {
      status: 'complete',
    });
    const code = `'👶👶👶👶👶👶👶👶'; Math.sqr`;
    const cursor_pos = [...code].length;
    const { reply } = await ask('complete_request', { code, cursor_pos });
    assert.deepEqual(
      [reply.matches[0], reply.cursor_start, reply.cursor_end],
      ['sqrt', cursor_pos - 3, cursor_pos],
    );
    const help = await ask('inspect_request', { code: `${code}t`, cursor_pos, detail_level: 0 });
    assert.match(help.reply.data['text/plain'], /sqrt\(x: number\)/);
  });

  await t.test('there are no comms, and one that is opened is closed', async () => {
    assert.deepEqual(await ask('comm_info_request', { target_name: 'jupyter.widget' }), {
      type: 'comm_info_reply',
      reply: { status: 'ok', comms: {} },
      published: [],
    });
    const opened = await send('comm_open', {
      comm_id: 'one',
      target_name: 'jupyter.widget',
      data: {},
    });
    assert.deepEqual((await finish(opened, false)).published, [
      ['comm_close', { comm_id: 'one', data: {} }],
    ]);
  });

  await t.test('an unknown request is refused, and one with the wrong key is ignored', async () => {
    const { type, reply, published } = await ask('usage_request', {}, 'control');
    assert.deepEqual([type, reply.status, published], ['usage_reply', 'error', []]);
    const unsigned = await send(
      'execute_request',
      { code: 'x = -1;' },
      'shell',
      new Wire('another key'),
    );
    assert.deepEqual((await execute('x')).published.at(-1)[1].data, text('100').data);
    assert.deepEqual(unsigned(), []);
  });

  await t.test('interrupt_request stops a cell that awaits, and keeps the variables', async () => {
    const waiting = await start(`console.log('begun'); await new Promise(() => {});`);
    await eventually(() => waiting().some(({ content }) => content.text));
    assert.deepEqual((await ask('interrupt_request', {}, 'control')).reply, { status: 'ok' });
    assert.equal((await finish(waiting)).reply.evalue, 'Interrupted.');
    assert.equal((await execute('x')).reply.status, 'ok');
  });

  await t.test('shutdown ends the process, in the middle of a cell too', async () => {
    const waiting = await start(
      `setInterval(() => console.log('on'), 20); await new Promise(() => {});`,
    );
    await eventually(() => waiting().some(({ content }) => content.text));
    const exit = once(child, 'exit');
    const { reply } = await ask('shutdown_request', { restart: true }, 'control');
    assert.deepEqual(reply, { status: 'ok', restart: true });
    assert.deepEqual(await exit, [0, null]);
  });
});

test('the kernelspec asks for interrupts by message on Windows only', () => {
  assert.deepEqual(
    ['win32', 'linux', 'darwin'].map((platform) => kernelspec(platform).interrupt_mode),
    ['message', 'signal', 'signal'],
  );
});
