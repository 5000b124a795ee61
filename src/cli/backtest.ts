import { InvalidArgumentError, Option, type Command } from 'commander';
import type { BacktestFlags } from './backtest-run.js';
import { addSamplingOptions, repeated, wholeNumber } from './options.js';
import { addSourceOptions } from './source.js';

const EXAMPLES = `
With no source and no options it is the standard back-test, on the data folder.
It writes cases.csv, summary.csv, breakdowns and report.html. Run it again with
the same --out and it resumes.

Examples:
  lexis-lab backtest --model freeze myrskyla pooled
  lexis-lab backtest my-rates.csv --model pooled freeze --origins 2005-2013
  lexis-lab backtest --model freeze ./my-model.js --populations ITA,SWE
  lexis-lab backtest --model mixture --set old=gamma \\
      --executor slurm --sbatch=--partition=short --sbatch=--time=2:00:00`;

/** Reads a list such as `1990,1995-1998`. */
function numberList(text: string): number[] {
  return text.split(',').flatMap((part) => {
    const match = /^\s*(\d{1,4})(?:\s*[-–:]\s*(\d{1,4}))?\s*$/.exec(part);
    const first = Number(match?.[1]);
    const count = Number(match?.[2] ?? first) - first + 1;
    if (count >= 1) return Array.from({ length: count }, (_, i) => first + i);
    throw new InvalidArgumentError('Give numbers or rising ranges, such as 1990,1995-1998.');
  });
}

/** Adds the `backtest` command. */
export function register(program: Command): void {
  const command = program
    .command('backtest')
    .description('score models on past years, over many populations and origins')
    .argument('[source]', "a file or folder, or a population's code or name")
    .option('--model <name...>', "built-in models, or JavaScript files that export one's own", [
      'freeze',
      'myrskyla',
      'pooled',
    ])
    .option('--preset <name>', '"paper" takes the settings of each model\'s paper')
    .option('--set <[model.]key=value>', "change a model's setting (repeatable)", repeated)
    .option('--populations <codes>', 'the populations to forecast, with commas between', (text) =>
      text.split(',').map((code) => code.trim()),
    )
    .option('--origins <years>', 'the last years that models see (default: 1985-2008)', numberList)
    .option('--horizon <years>', 'the years to forecast and score (default: 10)', wholeNumber)
    .option('--score-ages <first-last>', 'the ages to score (default: 15-44)', numberList)
    .option(
      '--minimum-years <n>',
      'observed years needed up to an origin (default: 20)',
      wholeNumber,
    )
    .option('--draws <n>', 'draws per chain of a sampled model', wholeNumber)
    .option('--forecast-draws <n>', 'surfaces drawn for each forecast (default: 500)', wholeNumber)
    .addOption(
      new Option('--executor <kind>', 'where the cases run')
        .choices(['local', 'slurm'])
        .default('local'),
    )
    .option('--sbatch <option>', 'one option to pass on to sbatch (repeatable)', repeated)
    .option('--tasks <n>', 'the most tasks in the Slurm job array (default: 100)', wholeNumber)
    .option('--out <dir>', 'the folder for the results', 'out/backtest');
  addSourceOptions(addSamplingOptions(command))
    .addHelpText('after', EXAMPLES)
    .action(async (source: string | undefined, flags: BacktestFlags) => {
      const { runBacktest } = await import('./backtest-run.js');
      await runBacktest(source, flags, (command.parent ?? command).args);
    });
}
