import { Option, type Command } from 'commander';
import type { ForecastFlags } from './forecast-flags.js';
import { addSamplingOptions, repeated, wholeNumber } from './options.js';
import { addSourceOptions } from './source.js';

const EXAMPLES = `
It writes rates.csv, period.csv, cohort.csv, run.json and report.html, and for a
sampled model parameters.csv and draws.csv. --births adds births.csv, --by-order
childless.csv, and --age-groups age-groups.csv.

Examples:
  lexis-lab forecast my-rates.csv --out results
  lexis-lab forecast ITA --jump-off 2005 --horizon 10
  lexis-lab forecast --all --out world
  lexis-lab forecast KOR --given-tfr 2024=0.75 --given-tfr 2040=1.1
  lexis-lab forecast my-counts.csv --births --age-groups
  lexis-lab forecast provinces.csv --regions --births
  lexis-lab forecast DEUTNP --by-order
  lexis-lab forecast CHE --model lexis-map --preset paper
  lexis-lab forecast --model mixture --list-settings
  lexis-lab forecast GBRTENW --model mixture --set old=gamma --save-fit ew.fit
  lexis-lab forecast --fit ew.fit --horizon 15`;

/** What a saved fit leaves open. All other options say how to make a fit. */
const WITH_SAVED_FIT = [
  ...['fit', 'horizon', 'seed', 'draws', 'threads', 'out', 'data'],
  ...['givenTfr', 'births', 'women', 'byOrder', 'ageGroups'],
];

/** Adds the `forecast` command. */
export function register(program: Command): void {
  const command = program
    .command('forecast')
    .description('forecast one population or all, and write tables and a report')
    .argument('[source]', "a file, or a population's code or name")
    .addOption(
      new Option(
        '--all',
        'forecast every population of the source, or of the data folder',
      ).conflicts([
        'population',
        'saveFit',
        'regions',
        'total',
        'givenTfr',
        'births',
        'women',
        'byOrder',
      ]),
    )
    .addOption(
      new Option('--regions', "forecast the source's populations as parts of one whole").conflicts([
        'population',
        'saveFit',
        'byOrder',
      ]),
    )
    .addOption(
      new Option('--total <name>', 'the population that is the whole of the regions').implies({
        regions: true,
      }),
    )
    .option('--model <name>', 'the model', 'pooled')
    .option('--preset <name>', '"paper" takes the settings of the model\'s paper')
    .option('--set <key=value>', "change one of the model's settings (repeatable)", repeated)
    .option('--list-models', 'list the models, and stop')
    .option('--list-settings', "list the model's settings, and stop")
    .option('--from <year>', 'the first year of data to use', wholeNumber)
    .option('--jump-off <year>', 'the last year to use; later ones are held out', wholeNumber)
    .option('--horizon <years>', 'the years to forecast (default: 30)', wholeNumber)
    .option(
      '--draws <n>',
      'draws per chain for a sampled model; else the surfaces to draw (default: 1000)',
      wholeNumber,
    )
    .option('--given-tfr <year=tfr>', 'a TFR that is known or assumed (repeatable)', repeated)
    .option('--births', 'forecast the number of births too')
    .addOption(
      new Option('--women <file>', 'past or projected women by age, for --births (repeatable)')
        .argParser(repeated)
        .implies({ births: true }),
    )
    .option('--by-order', 'forecast by birth order too')
    .option('--age-groups', 'give the rates by five-year age group too')
    .option('--out <dir>', 'the folder for the results', 'out/forecast')
    .option('--save-fit <file>', 'save the fit, to forecast from it again');
  const saved = new Option('--fit <file>', 'forecast from a saved fit, in place of a source');
  addSourceOptions(addSamplingOptions(command).addOption(saved));
  const names = command.options.map((option) => option.attributeName());
  saved.conflicts(names.filter((name) => !WITH_SAVED_FIT.includes(name)));

  command
    .addHelpText('after', EXAMPLES)
    .action(async (source: string | undefined, flags: ForecastFlags) => {
      if (flags.listModels || flags.listSettings) {
        const { listModels, listSettings } = await import('./model-lists.js');
        console.log(flags.listModels ? listModels() : listSettings(flags.model));
        return;
      }
      if (flags.all) await (await import('./forecast-all-run.js')).runForecastAll(source, flags);
      else if (flags.regions)
        await (await import('./forecast-regions-run.js')).runForecastRegions(source, flags);
      else await (await import('./forecast-run.js')).runForecast(source, flags);
    });
}
