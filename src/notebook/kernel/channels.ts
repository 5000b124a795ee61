import { Publisher, Reply, Router, type Socket } from 'zeromq';
import { messageOf } from '../../core/errors.js';
import { Wire, type Message } from '../wire.js';

type Channel = 'shell' | 'control' | 'iopub' | 'stdin' | 'hb';

/** A connection file's contents. */
export type Connection = Record<`${Channel}_port`, number> & {
  transport: string;
  ip: string;
  key: string;
  signature_scheme?: string;
};

/** A message from a front end, with the means to answer it. */
export interface Request extends Message {
  reply(content: object): void;
  /** Tells every front end of something that this request caused. */
  publish(type: string, content: object): void;
}

/** Nothing waits for a send, so each must end at once, and none may be dropped. */
const SENDING = { sendTimeout: 0, sendHighWaterMark: 0, linger: 1000 };

/** The kernel's own log, which is not a cell's output. */
const log = process.stderr.write.bind(process.stderr);

/** The kernel's five sockets. */
export class Channels {
  private readonly sockets = {
    shell: new Router(SENDING),
    control: new Router(SENDING),
    iopub: new Publisher(SENDING),
    stdin: new Router(SENDING),
    hb: new Reply(SENDING),
  };
  private readonly wire: Wire;

  constructor(private readonly connection: Connection) {
    this.wire = new Wire(connection.key, connection.signature_scheme);
  }

  /** Binds the sockets, and gives the address of each. */
  async open(): Promise<Record<string, string | null>> {
    const { transport, ip } = this.connection;
    const addresses: Record<string, string | null> = {};
    for (const [name, socket] of Object.entries(this.sockets) as [Channel, Socket][]) {
      const port = this.connection[`${name}_port`];
      await socket.bind(`${transport}://${ip}${transport === 'ipc' ? '-' : ':'}${port}`);
      addresses[name] = socket.lastEndpoint;
    }
    void this.echoHeartbeats();
    return addresses;
  }

  /** Passes on a channel's requests as they come. One that is damaged or unsigned is dropped. */
  async listen(channel: 'shell' | 'control', take: (request: Request) => void): Promise<void> {
    const socket = this.sockets[channel];
    for await (const frames of socket) {
      try {
        take(this.requestOf(this.wire.decode(frames), socket));
      } catch (error) {
        log(`${messageOf(error)}\n`);
      }
    }
  }

  close(): void {
    for (const socket of Object.values(this.sockets)) socket.close();
  }

  private requestOf(message: Message, socket: Router): Request {
    const { header, route } = message;
    const send = (
      to: Router | Publisher,
      lead: (Buffer | string)[],
      type: string,
      content: object,
    ): void => {
      if (to.closed) return;
      const { frames } = this.wire.encode(type, content, header);
      to.send([...lead, ...frames]).catch((error) => log(`${messageOf(error)}\n`));
    };
    return {
      ...message,
      reply: (content) =>
        send(socket, route, header.msg_type.replace(/request$/, 'reply'), content),
      publish: (type, content) => send(this.sockets.iopub, [type], type, content),
    };
  }

  private async echoHeartbeats(): Promise<void> {
    for await (const frames of this.sockets.hb) await this.sockets.hb.send(frames);
  }
}
