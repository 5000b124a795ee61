/** The kernel's process: `node main.js CONNECTION_FILE`. It is tslab, wired to lexis-lab. */
import type { Socket } from 'zeromq';
import { lendPackages, skipDocumentation } from './modules.js';
import { Session } from './session.js';
import { JupyterHandler, ZmqServer } from './tslab.js';

lendPackages(process.cwd());
if (process.send) skipDocumentation();
const session = new Session(process.cwd());

class Handler extends JupyterHandler {
  /** tslab's reply to a failed cell says nothing of why. */
  override async handleExecute(...parts: unknown[]): Promise<{ status: string }> {
    const reply = await super.handleExecute(...parts);
    return reply.status === 'error' ? { ...reply, ...session.failure } : reply;
  }
}

class Server extends ZmqServer {
  /** tslab does not wait for a send, so each must end at once, and none may be dropped. */
  override bindSocket(socket: Socket, port: number): Promise<void> {
    return super.bindSocket(Object.assign(socket, { sendTimeout: 0, sendHighWaterMark: 0 }), port);
  }

  /** A cell's timers and threads must not keep the process alive after a shutdown. */
  override close(): void {
    super.close();
    setTimeout(() => process.exit(0), 100).unref();
  }
}

process.on('SIGINT', () => session.interrupt());
process.on('uncaughtException', (error) => session.fail([error]));
process.on('unhandledRejection', (error) => session.fail([error]));
// Under the headless runner, which holds the other end of this channel.
process.on('disconnect', () => process.exit(1));

const server = new Server(new Handler(session.executor, false), process.argv[2]);
server.init().then(
  () => process.send?.({ shell: server.shell.lastEndpoint, iopub: server.iopub.lastEndpoint }),
  (error) => {
    console.error(error);
    process.exit(1);
  },
);
