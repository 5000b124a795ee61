import type { Command } from 'commander';
import type { RunOptions } from '../notebook/runner/run.js';
import { dataOption, wholeNumber } from './options.js';

const EXAMPLES = `
Examples:
  lexis-lab run                      every notebook, into book/
  lexis-lab run 01 lesson            those whose names begin so
  lexis-lab run mine.ipynb --out x   one file, into x/
  lexis-lab run --full               with the slow work too`;

/** Adds the `run` command. */
export function register(program: Command): void {
  program
    .command('run')
    .description('run notebooks through the tslab kernel, and write them as an HTML book')
    .argument('[notebook...]', 'files, folders or beginnings of names (default: notebooks/)')
    .option('--out <dir>', 'where the book goes', 'book')
    .option('--full', 'do the slow work too')
    .option('--save', 'also write the outputs into the notebooks, with figures as PNG only')
    .option('--jobs <n>', 'how many notebooks run at once (default: 2)', wholeNumber)
    .option('--timings', 'print the time that each cell took')
    .addOption(dataOption())
    .addHelpText('after', EXAMPLES)
    .action(async (notebooks: string[], options: RunOptions & { full?: boolean }) => {
      if (options.full) process.env.LEXIS_LAB_FULL = '1';
      const { runNotebooks } = await import('../notebook/runner/run.js');
      await runNotebooks(notebooks, options);
    });
}
