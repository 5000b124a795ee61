/** Jupyter's wire format: signed JSON frames. The kernel and the runner both speak it. */
import { createHmac, randomUUID, timingSafeEqual } from 'node:crypto';

export const PROTOCOL_VERSION = '5.3';
const DELIMITER = '<IDS|MSG>';

export interface Header {
  msg_id: string;
  msg_type: string;
  username?: string;
}

export interface Message {
  /** The frames that lead a reply back to the sender. */
  route: Buffer[];
  header: Header;
  /** The header of the request that it answers, if any. */
  parent: Partial<Header>;
  content: Record<string, unknown>;
}

/** Writes and reads the messages of one end of a connection. */
export class Wire {
  private readonly session = randomUUID();

  /** An empty key turns signing off. */
  constructor(
    private readonly key: string,
    private readonly scheme = 'hmac-sha256',
  ) {}

  /** The frames of a message, and the id that its answers will carry. */
  encode(type: string, content: object, parent?: Header): { id: string; frames: string[] } {
    const id = randomUUID();
    const header = {
      msg_id: id,
      msg_type: type,
      session: this.session,
      username: parent?.username ?? 'lexis-lab',
      date: new Date().toISOString(),
      version: PROTOCOL_VERSION,
    };
    const parts = [header, parent ?? {}, {}, content].map((part) => JSON.stringify(part));
    return { id, frames: [DELIMITER, this.signature(parts), ...parts] };
  }

  /** Reads a message, and checks its signature. */
  decode(frames: readonly Buffer[]): Message {
    const start = frames.findIndex((frame) => frame.toString() === DELIMITER);
    const parts = frames.slice(start + 2, start + 6);
    if (start < 0 || parts.length < 4) throw new Error('A Jupyter message is cut short.');
    const [given, expected] = [frames[start + 1], Buffer.from(this.signature(parts))];
    if (given.length !== expected.length || !timingSafeEqual(given, expected)) {
      throw new Error('A Jupyter message has the wrong signature.');
    }
    const [header, parent, , content] = parts.map((part) => JSON.parse(part.toString()));
    if (typeof header?.msg_type !== 'string') throw new Error('A Jupyter message has no type.');
    return { route: frames.slice(0, start), header, parent: parent ?? {}, content: content ?? {} };
  }

  private signature(parts: readonly (string | Buffer)[]): string {
    if (!this.key) return '';
    const hmac = createHmac(this.scheme.replace(/^hmac-/, ''), this.key);
    for (const part of parts) hmac.update(part);
    return hmac.digest('hex');
  }
}
