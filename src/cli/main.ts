import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../core/errors.js';
import { configureHost } from '../core/host.js';
import { VERSION } from '../core/version.js';
import * as backtest from './backtest.js';
import * as data from './data.js';
import * as forecast from './forecast.js';
import * as init from './init.js';
import * as lab from './lab.js';
import { progressOnStderr } from './progress.js';
import * as run from './run.js';

const EXAMPLES = `
Examples:
  lexis-lab data fetch                  download the papers' data
  lexis-lab forecast ITA --out italy    forecast a population, with a report
  lexis-lab forecast my-rates.csv       forecast from a file of your own
  lexis-lab init my-lab                 make a workspace with the notebooks
  lexis-lab lab                         open the notebooks in Jupyter`;

const EXIT_BAD_INPUT = 2;
const EXIT_INTERRUPTED = 130;

/** Makes Ctrl-C and SIGTERM abort the work in hand. A second signal ends the process at once. */
function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM'] as const) {
    process.once(name, () => controller.abort(new Error('Interrupted.')));
  }
  return controller.signal;
}

/** Runs the command line, and sets the exit code. Commands load their own code when they run. */
export async function main(argv: readonly string[]): Promise<void> {
  if (process.env.LEXIS_LAB_DEBUG) process.setSourceMapsEnabled(true);
  const program = new Command('lexis-lab')
    .description('Forecast fertility by age.')
    .version(VERSION)
    .addHelpText('after', EXAMPLES)
    .configureOutput({
      outputError: (text, write) =>
        write(
          `${text
            .replace(/^error/, 'lexis-lab')
            .trim()
            .replaceAll('\n', ' ')}\n`,
        ),
    })
    .hook('preAction', async () => (await import('../node/host.js')).installNodeHost())
    .exitOverride();
  for (const command of [run, lab, init, data, forecast, backtest]) command.register(program);

  // The handlers go in only when some work asks for the signal, so Ctrl-C ends all else at once.
  let interrupt: AbortSignal | undefined;
  configureHost({
    signal: () => (interrupt ??= interruptSignal()),
    onProgress: progressOnStderr(),
    wording: 'flags',
  });
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` has seen enough.
    if (error.code === 'EPIPE') process.exit(0);
    throw error;
  });

  try {
    await program.parseAsync(argv);
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
      return;
    }
    console.error(`lexis-lab: ${messageOf(error)}`);
    if (process.env.LEXIS_LAB_DEBUG) console.error(error);
    if (interrupt?.aborted) process.exitCode = EXIT_INTERRUPTED;
    else process.exitCode = error instanceof InputError ? EXIT_BAD_INPUT : 1;
  }
}
