import { Argument, type Command } from 'commander';
import { wholeNumber } from './options.js';
import { addSourceOptions } from './source.js';

const actions = (): Promise<typeof import('./data-actions.js')> => import('./data-actions.js');

const SHOW_EXAMPLES = `
Examples:
  lexis-lab data show ITA
  lexis-lab data show Ukraine --file tfr.txt
  lexis-lab data show Sweden --shape VV > sweden.csv
  lexis-lab data show births.xlsx --exposure women.csv
  lexis-lab data show estat_demo_frate.tsv.gz --population Italy`;

const FETCH_EXAMPLES = `
Services:
  pinned     fixed public copies: the papers' files, the HFD of 2025 and the UN's of 2024
  eurostat   current rates, births and women of all European countries
  hfd        current files, with your account: HFD_EMAIL and HFD_PASSWORD, or a prompt

Examples:
  lexis-lab data fetch
  lexis-lab data fetch eurostat
  lexis-lab data fetch hfd ITA Japan`;

/** Adds the `data` command. */
export function register(program: Command): void {
  const data = program
    .command('data')
    .description('list, download or print fertility data')
    .addHelpText(
      'after',
      '\nExamples:\n  lexis-lab data fetch\n  lexis-lab data list\n  lexis-lab data show ITA',
    );

  addSourceOptions(data.command('list'))
    .description('list the series in the data folder, or in a file, zip or folder')
    .argument('[source]', 'a file, zip or folder, or a population')
    .addHelpText('after', '\nExamples:\n  lexis-lab data list\n  lexis-lab data list HFD.zip')
    .action(async (source, flags) => (await actions()).list(source, flags));

  data
    .command('fetch')
    .description('download data into the cache')
    .addArgument(
      new Argument('[service]', 'where from')
        .choices(['pinned', 'eurostat', 'hfd'])
        .default('pinned'),
    )
    .argument('[populations...]', "for hfd: codes or names (default: the papers' seven)")
    .option('--data <dir>', 'download into this folder, not the cache')
    .option('--timeout <seconds>', 'how long a server may stay silent (default: 60)', wholeNumber)
    .option('--retries <n>', 'further tries of a failed request (default: 3)', wholeNumber)
    .addHelpText('after', FETCH_EXAMPLES)
    .action(async (service, populations, flags) =>
      (await actions()).fetchData(service, populations, flags),
    );

  addSourceOptions(data.command('show'))
    .description('print a source as long CSV, and say what was understood')
    .argument('<source>', "a file, zip or folder, or a population's code or name")
    .argument('[exposure]', 'the female population, as with --exposure')
    .option('--explain', 'print which rows and columns became what, in place of the data')
    .option('--jump-off <year>', 'keep projections after the present, up to this year', wholeNumber)
    .addHelpText('after', SHOW_EXAMPLES)
    .action(async (source, exposure, flags) =>
      (await actions()).show(source, { exposure, ...flags }),
    );
}
