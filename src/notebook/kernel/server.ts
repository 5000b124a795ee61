/** Answers requests as Jupyter's messaging specification lays down. */
import { setTimeout as delay } from 'node:timers/promises';
import { messageOf } from '../../core/errors.js';
import { PROTOCOL_VERSION } from '../wire.js';
import type { Request } from './channels.js';
import { historyRows, type HistoryEntry } from './history.js';
import { KERNEL } from './kernelspec.js';
import { sendOutputTo } from './output.js';
import type { Session } from './session.js';
import { ts, TSLAB_VERSION, type Cursor } from './tslab.js';

/** A failure is held back this long, so that the other cells of a "Run all" arrive and are dropped. */
const STRAGGLERS_MS = 100;

interface ExecuteContent {
  code?: string;
  silent?: boolean;
  store_history?: boolean;
  stop_on_error?: boolean;
  user_expressions?: Record<string, string>;
}

/** Jupyter counts a cursor's place in code points, and TypeScript in UTF-16 units. */
function cursorOf({ content }: Request): Cursor {
  const code = String(content.code ?? '');
  const before = [...code].slice(0, Number(content.cursor_pos ?? Infinity));
  return { code, cursor_pos: before.join('').length };
}

const plainText = (text: string): object => ({ data: { 'text/plain': text }, metadata: {} });

/** Takes the requests of the shell channel in turn, and those of the control channel at once. */
export class Server {
  private readonly history: HistoryEntry[] = [];
  private readonly waiting = new Set<Request>();
  private readonly dropped = new WeakSet<Request>();
  private queue = Promise.resolve();
  /** The cell that gets what is printed between cells, as by a timer. */
  private lastAloud?: Request;

  constructor(
    private readonly session: Session,
    private readonly shutDown: () => void,
  ) {}

  takeShell(request: Request): void {
    this.waiting.add(request);
    this.queue = this.queue.then(() => {
      this.waiting.delete(request);
      return this.serve(request);
    });
  }

  takeControl(request: Request): void {
    if (request.header.msg_type === 'execute_request') this.takeShell(request);
    else void this.serve(request);
  }

  private async serve(request: Request): Promise<void> {
    const { msg_type: type } = request.header;
    request.publish('status', { execution_state: 'busy' });
    if (type.endsWith('_request')) {
      const reply = await this.answer(request).catch((error) => ({
        status: 'error',
        ename: 'KernelError',
        evalue: messageOf(error),
        traceback: [messageOf(error)],
      }));
      request.reply({ status: 'ok', ...reply });
    } else if (type === 'comm_open') {
      // The kernel has no targets for comms, and the other end must learn so.
      request.publish('comm_close', { comm_id: request.content.comm_id, data: {} });
    }
    request.publish('status', { execution_state: 'idle' });
    if (type === 'shutdown_request') this.shutDown();
  }

  private async answer(request: Request): Promise<object> {
    const { header, content } = request;
    const { assistant } = this.session;
    switch (header.msg_type) {
      case 'execute_request':
        return this.dropped.has(request) ? { status: 'aborted' } : this.execute(request);
      case 'kernel_info_request':
        return {
          protocol_version: PROTOCOL_VERSION,
          implementation: 'tslab',
          implementation_version: TSLAB_VERSION,
          language_info: { ...assistant.handleKernel().language_info, version: ts.version },
          banner: KERNEL.display_name,
          help_links: [],
          debugger: false,
        };
      case 'complete_request':
        return this.complete(cursorOf(request));
      case 'inspect_request':
        return assistant.handleInspect(cursorOf(request));
      case 'is_complete_request':
        return assistant.handleIsComplete(cursorOf(request));
      case 'history_request':
        return { history: historyRows(this.history, content) };
      case 'comm_info_request':
        return { comms: {} };
      case 'interrupt_request':
        this.session.interrupt();
        return {};
      case 'shutdown_request':
        return { restart: Boolean(content.restart) };
      default:
        throw new Error(`This kernel does not answer ${header.msg_type}.`);
    }
  }

  private complete(cursor: Cursor): object {
    const reply = this.session.assistant.handleComplete(cursor);
    const inCodePoints = (place: number): number => [...cursor.code.slice(0, place)].length;
    return {
      ...reply,
      cursor_start: inCodePoints(reply.cursor_start),
      cursor_end: inCodePoints(reply.cursor_end),
    };
  }

  private async execute(request: Request): Promise<object> {
    const content: ExecuteContent = request.content;
    const { code = '', silent = false, store_history = true, stop_on_error = true } = content;
    const entry: HistoryEntry = { line: this.history.length + 1, code };
    if (store_history && !silent) this.history.push(entry);
    const count = { execution_count: this.history.length };
    const aloud = silent ? undefined : request;
    this.lastAloud = aloud ?? this.lastAloud;

    aloud?.publish('execute_input', { code, ...count });
    sendOutputTo(aloud);
    const { failure, result } = await this.session.execute(code);
    entry.result = result;
    if (result !== undefined) aloud?.publish('execute_result', { ...plainText(result), ...count });
    const values = failure ? {} : await this.evaluate(content.user_expressions ?? {});
    sendOutputTo(this.lastAloud);
    if (!failure) return { ...count, payload: [], user_expressions: values };

    if (stop_on_error && !silent) {
      await delay(STRAGGLERS_MS);
      for (const later of this.waiting) this.dropped.add(later);
    }
    aloud?.publish('error', failure);
    return { status: 'error', ...count, ...failure };
  }

  /** The values that a front end asked to have with the reply. */
  private async evaluate(expressions: Record<string, string>): Promise<object> {
    const values: Record<string, object> = {};
    for (const [name, expression] of Object.entries(expressions)) {
      sendOutputTo(undefined);
      const { failure, result = '' } = await this.session.execute(expression);
      values[name] = failure
        ? { status: 'error', ...failure }
        : { status: 'ok', ...plainText(result) };
    }
    return values;
  }
}
