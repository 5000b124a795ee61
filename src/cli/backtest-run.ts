import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { sha256 } from '../core/digest.js';
import { InputError } from '../core/errors.js';
import type { Executor } from '../core/executor.js';
import { backtest, type BacktestOptions } from '../evaluation/backtest.js';
import { importModel, type Forecaster } from '../evaluation/forecaster.js';
import { definitionNamed, modelNamed } from '../models/registry.js';
import { countsIfAny, loadStandardData } from '../node/data-folder/standard-data.js';
import { requireWritable } from '../node/files.js';
import { folderStore } from '../node/results/store.js';
import { slurmExecutor } from '../node/slurm/executor.js';
import { writeFiles } from '../node/write-files.js';
import { backtestFiles } from '../reports/backtest/files.js';
import { commandLine } from '../reports/command-line.js';
import { parseAssignments, type SamplingFlags } from './options.js';
import { loadOptions, loadSources, sourceArguments, type SourceFlags } from './source.js';

/** The options of `backtest`, as commander parses them. */
export interface BacktestFlags extends SourceFlags, SamplingFlags {
  model: string[];
  preset?: string;
  set?: string[];
  populations?: string[];
  origins?: number[];
  horizon?: number;
  scoreAges?: number[];
  minimumYears?: number;
  draws?: number;
  forecastDraws?: number;
  executor: 'local' | 'slurm';
  sbatch?: string[];
  tasks?: number;
  out: string;
}

const isFile = (name: string): boolean => /\.[cm]?js$/.test(name);

/** The digest in the URL keeps an edited model from resuming on the old one's results. */
async function modelInFile(path: string): Promise<Forecaster> {
  const code = await readFile(path).catch(() => {
    throw new InputError(`There is no file ${path}: check the path given to --model.`);
  });
  return importModel(`${pathToFileURL(path).href}?${await sha256(code)}`);
}

async function chosenModels({ model, preset, set }: BacktestFlags): Promise<Forecaster[]> {
  const names = [...new Set(model.flatMap((name) => (isFile(name) ? name : name.split(','))))];
  const builtIn = names.filter((name) => !isFile(name));
  const settings = new Map(
    builtIn.map((name) => [name, { preset } as Record<string, string | undefined>]),
  );
  for (const [target, value] of Object.entries(parseAssignments(set))) {
    const dot = target.indexOf('.');
    const key = target.slice(dot + 1);
    const owners = builtIn.filter((name) =>
      dot >= 0
        ? name === target.slice(0, dot)
        : builtIn.length === 1 || Object.hasOwn(definitionNamed(name).rules, key),
    );
    if (owners.length === 0) {
      throw new InputError(
        `--set ${target} fits none of the models: see "lexis-lab forecast --model NAME --list-settings".`,
      );
    }
    for (const name of owners) settings.get(name)![key] = value;
  }
  return Promise.all(
    names.map((name) => (isFile(name) ? modelInFile(name) : modelNamed(name, settings.get(name)))),
  );
}

function chosenExecutor({ executor, sbatch, tasks, out }: BacktestFlags): Executor | undefined {
  if (executor === 'slurm')
    return slurmExecutor({ folder: join(out, 'slurm'), sbatch, tasks, onSubmit: console.error });
  if ((sbatch ?? tasks) === undefined) return undefined;
  throw new InputError('--sbatch and --tasks are for a cluster: add --executor slurm.');
}

/** `--population` alone picks from the standard data, and the others stay as the reference. */
async function chosenData(
  source: string | undefined,
  flags: BacktestFlags,
  needsCounts: boolean,
): Promise<Pick<BacktestOptions, 'data' | 'counts' | 'populations'>> {
  const { population, populations, ...reading } = flags;
  if (source === undefined && sourceArguments(reading).length === 0) {
    const standard = await loadStandardData();
    const files = new Set(standard.data.map((surface) => surface.source.name));
    console.error(`Read ${standard.data.length} populations from ${[...files].join(', ')}.`);
    return {
      ...standard,
      populations: population ? [population, ...(populations ?? [])] : populations,
    };
  }
  const data = await loadSources(source, flags);
  const counts = needsCounts ? await countsIfAny(source, loadOptions(flags)) : [];
  return { data, counts, populations };
}

/** Runs the back-test, writes its files and prints its summary. `args` are the command's own. */
export async function runBacktest(
  source: string | undefined,
  flags: BacktestFlags,
  args: readonly string[],
): Promise<void> {
  const { origins, horizon, scoreAges, minimumYears, forecastDraws, out } = flags;
  const { seed, chains, draws, warmup, threads } = flags;
  const models = await chosenModels(flags);
  const executor = chosenExecutor(flags);
  await requireWritable(out);
  const result = await backtest(models, {
    ...(await chosenData(
      source,
      flags,
      models.some((model) => model.needs === 'counts'),
    )),
    ...{ origins, horizon, minimumYears, forecastDraws },
    ...{ seed, chains, draws, warmup, threads, executor },
    ages: scoreAges && [Math.min(...scoreAges), Math.max(...scoreAges)],
    cache: folderStore(join(out, 'finished-cases')),
  });
  const command = commandLine(['lexis-lab', ...args], process.platform);
  await writeFiles(out, await backtestFiles(result, { command }));
  console.log(
    `${result}\n\nWritten to ${out}: report.html, summary.csv, cases.csv and the breakdowns.`,
  );
  if (result.failures().length === result.cases.length)
    throw new Error('Every fit failed: cases.csv has the reasons.');
}
