/** Jupyter's wire format, protocol 5.3: signed JSON frames. */
import { createHmac, randomUUID } from 'node:crypto';

const DELIMITER = '<IDS|MSG>';

/** A message from the kernel. */
export interface Message {
  type: string;
  /** The request that it answers. */
  parentId?: string;
  content: Record<string, unknown>;
}

function signature(key: string, parts: readonly (string | Buffer)[]): string {
  const hmac = createHmac('sha256', key);
  for (const part of parts) hmac.update(part);
  return hmac.digest('hex');
}

/** The frames of a request, and the id that its answers will carry. */
export function encodeRequest(
  key: string,
  type: string,
  content: object,
): { id: string; frames: string[] } {
  const id = randomUUID();
  const header = {
    msg_id: id,
    msg_type: type,
    session: 'lexis-lab',
    username: 'lexis-lab',
    date: new Date().toISOString(),
    version: '5.3',
  };
  const parts = [header, {}, {}, content].map((part) => JSON.stringify(part));
  return { id, frames: [DELIMITER, signature(key, parts), ...parts] };
}

/** Reads a message, and checks its signature. */
export function decodeMessage(key: string, frames: readonly Buffer[]): Message {
  const start = frames.findIndex((frame) => frame.toString() === DELIMITER) + 1;
  const parts = frames.slice(start + 1, start + 5);
  if (frames[start].toString() !== signature(key, parts)) {
    throw new Error('A message from the kernel has the wrong signature.');
  }
  const [header, parent, , content] = parts.map((part) => JSON.parse(part.toString()));
  return { type: header.msg_type, parentId: parent.msg_id, content };
}
