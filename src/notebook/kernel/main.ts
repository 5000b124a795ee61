/** The kernel's process: `node main.js CONNECTION_FILE`. It is tslab, wired to lexis-lab. */
import { readFileSync } from 'node:fs';
import { Channels } from './channels.js';
import { lendPackages, skipDocumentation } from './modules.js';
import { Server } from './server.js';
import { Session } from './session.js';

/** The last reply has this long to leave. A cell's timers and threads get no longer. */
const SHUTDOWN_MS = 100;

// Under the headless runner, which holds the other end of this channel.
process.on('disconnect', () => process.exit(1));

const channels = new Channels(JSON.parse(readFileSync(process.argv[2], 'utf8')));
const addresses = await channels.open();

const isLent = lendPackages(process.cwd());
if (process.send) skipDocumentation();
const session = new Session(process.cwd(), isLent);
const server = new Server(session, () => {
  channels.close();
  setTimeout(() => process.exit(0), SHUTDOWN_MS);
});

process.on('SIGINT', () => session.interrupt());
process.on('uncaughtException', (error) => session.fail([error]));
process.on('unhandledRejection', (error) => session.fail([error]));

void channels.listen('shell', (request) => server.takeShell(request));
void channels.listen('control', (request) => server.takeControl(request));
process.send?.(addresses);
