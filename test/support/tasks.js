import { appendFileSync } from 'node:fs';
import { threadId } from 'node:worker_threads';
import { InputError } from '#lib/core/errors.js';

/** Squares its input, and refuses a negative one. */
export const square = {
  module: import.meta.url,
  name: 'square',
  run(x) {
    if (x < 0) throw new InputError('Negative.');
    return { square: x * x, threadId };
  },
};

/** Works for up to a minute, and adds a byte to a file as it goes. */
export const heartbeat = {
  module: import.meta.url,
  name: 'heartbeat',
  run(file, report) {
    for (let beat = 0; beat < 6000; beat++) {
      appendFileSync(file, '.');
      report(0.5);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  },
};

/** Goes wrong in the way that its input names. */
export const mishap = {
  module: import.meta.url,
  name: 'mishap',
  run: (kind) => (kind === 'exit' ? process.exit(3) : () => 'a function cannot be copied'),
};
