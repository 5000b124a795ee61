import { fork, type ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { Dealer, Subscriber } from 'zeromq';
import { folderVariables, KERNEL_FLAGS, KERNEL_SCRIPT } from '../kernel/kernelspec.js';
import { Wire, type Message } from '../wire.js';

const CHANNELS = ['shell', 'iopub', 'control', 'stdin', 'hb'];
const GREETING_INTERVAL_MS = 50;
/** This much of the process's own standard error is kept, to explain a crash. */
const LOG_LENGTH = 2000;

/** A kernel in a process of its own, spoken to over Jupyter's protocol. */
export class KernelClient {
  private readonly key = randomUUID();
  private readonly wire = new Wire(this.key);
  private readonly shell = new Dealer({ linger: 0 });
  private readonly iopub = new Subscriber({ linger: 0, receiveHighWaterMark: 0 });
  /** Emits each message under the id of its request. */
  private readonly inbox = new EventEmitter();
  private readonly failure = new AbortController();
  private readonly signal: AbortSignal;
  private subscribed = false;
  private child?: ChildProcess;
  private ended?: Promise<unknown>;

  private constructor(signal?: AbortSignal) {
    this.signal = AbortSignal.any([this.failure.signal, ...(signal ? [signal] : [])]);
  }

  /** Starts a kernel in `folder`. After `signal` aborts, every request rejects. */
  static async start(folder: string, signal?: AbortSignal): Promise<KernelClient> {
    const client = new KernelClient(signal);
    const scratch = await mkdtemp(join(tmpdir(), 'lexis-lab-kernel-'));
    try {
      await client.launch(folder, join(scratch, 'connection.json'));
      return client;
    } catch (error) {
      await client.stop();
      client.signal.throwIfAborted();
      throw error;
    } finally {
      await rm(scratch, { recursive: true, force: true });
    }
  }

  /** Sends a request, passes on what it publishes, and gives its reply once the kernel is idle. */
  async request(
    type: string,
    content: object,
    onOutput?: (message: Message) => void,
  ): Promise<Message['content']> {
    const { id, frames } = this.wire.encode(type, content);
    let reply: Message['content'] | undefined;
    let idle = false;
    this.inbox.on(id, (message: Message) => {
      const { msg_type: kind } = message.header;
      if (kind.endsWith('_reply')) reply = message.content;
      else if (kind === 'status') idle = message.content.execution_state === 'idle';
      else onOutput?.(message);
    });
    try {
      await this.shell.send(frames);
      while (!reply || !idle) await once(this.inbox, id, { signal: this.signal });
      return reply;
    } catch (error) {
      this.signal.throwIfAborted();
      throw error;
    } finally {
      this.inbox.removeAllListeners(id);
    }
  }

  /** Ends the process, whatever it is doing, and waits until it has gone. */
  async stop(): Promise<void> {
    this.shell.close();
    this.iopub.close();
    this.child?.kill('SIGKILL');
    await this.ended;
  }

  private async launch(folder: string, connectionFile: string): Promise<void> {
    // Port 0 lets the system choose, so two runs cannot race for one. The kernel says what it got.
    const ports = Object.fromEntries(CHANNELS.map((channel) => [`${channel}_port`, 0]));
    const connection = { transport: 'tcp', ip: '127.0.0.1', key: this.key, ...ports };
    await writeFile(connectionFile, JSON.stringify(connection));
    const child = fork(KERNEL_SCRIPT, [connectionFile], {
      cwd: folder,
      env: { ...process.env, ...folderVariables() },
      execArgv: KERNEL_FLAGS,
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    this.watch(child);
    const [addresses] = await once(child, 'message', { signal: this.signal });
    this.shell.connect(addresses.shell);
    this.iopub.connect(addresses.iopub);
    this.iopub.subscribe();
    for (const socket of [this.shell, this.iopub]) {
      this.listen(socket).catch((error) => this.failure.abort(error));
    }
    await this.greet();
  }

  private watch(child: ChildProcess): void {
    let log = '';
    child.stderr?.on('data', (text) => (log = (log + text).slice(0, LOG_LENGTH)));
    this.child = child;
    this.ended = new Promise((resolve) => child.on('exit', resolve).on('error', resolve));
    child.on('error', (error) => this.failure.abort(error));
    child.on('exit', (code, signal) => {
      const how = signal ?? `exit code ${code}`;
      this.failure.abort(new Error(`The kernel died (${how}).\n${log}`.trim()));
    });
  }

  private async listen(socket: Dealer | Subscriber): Promise<void> {
    for await (const frames of socket) {
      const message = this.wire.decode(frames);
      this.inbox.emit(message.parent.msg_id ?? '', message);
      if (socket === this.iopub) this.subscribed = true;
    }
  }

  /** What is published before a subscription takes hold is lost, so ask until something comes. */
  private async greet(): Promise<void> {
    while (!this.subscribed) {
      await this.shell.send(this.wire.encode('kernel_info_request', {}).frames);
      await delay(GREETING_INTERVAL_MS, undefined, { signal: this.signal });
    }
  }
}
