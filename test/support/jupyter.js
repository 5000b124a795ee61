import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import { lexisLab } from './cli.js';
import { eventually, isolated } from './notebooks.js';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await promisify(server.close.bind(server))();
  return port;
}

/**
 * Starts a Jupyter server through `lab`, with no Node on the PATH, as under an editor. `use` gets a
 * function that gives the address of a page, and the server ends after it.
 */
export async function withJupyter(folder, program, use, options = []) {
  const bin = join(folder, '.bin');
  mkdirSync(bin);
  symlinkSync(program, join(bin, basename(program)));
  const [port, token] = [await freePort(), randomUUID()];
  const local = [
    '--no-browser',
    '--allow-root',
    '--ip=127.0.0.1',
    `--port=${port}`,
    '--port-retries=0',
  ];
  const ended = lexisLab(['lab', '--', ...local, ...options], {
    cwd: folder,
    env: { ...isolated(folder), PATH: bin, JUPYTER_TOKEN: token },
  });
  const url = (path) => `http://127.0.0.1:${port}/${path}?token=${token}`;
  try {
    await eventually(() => fetch(url('api/status')).catch(() => false));
    await use(url);
  } finally {
    ended.child.kill('SIGTERM');
    await ended;
  }
}
