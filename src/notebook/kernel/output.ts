import { StringDecoder } from 'node:string_decoder';
import type { Request } from './channels.js';
import { sendDisplaysTo } from './tslab.js';

/** Sends all that is printed or displayed from now on to the cell of a request, or else nowhere. */
export function sendOutputTo(request: Request | undefined): void {
  for (const name of ['stdout', 'stderr'] as const) {
    // A letter's bytes may be split between two writes.
    const decoder = new StringDecoder();
    process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      const text = typeof chunk === 'string' ? chunk : decoder.write(Buffer.from(chunk));
      if (text) request?.publish('stream', { name, text });
      const done = rest.at(-1);
      if (typeof done === 'function') process.nextTick(done);
      return true;
    };
  }
  sendDisplaysTo((display, update) =>
    request?.publish(update ? 'update_display_data' : 'display_data', display),
  );
}
