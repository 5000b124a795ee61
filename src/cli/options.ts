import { resolve } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { InputError } from '../core/errors.js';

/** Reads an option's value as a whole number. */
export function wholeNumber(text: string): number {
  if (/^[+-]?\d+$/.test(text.trim())) return Number(text);
  throw new InvalidArgumentError('Give a whole number.');
}

/** Gathers the values of an option that can be repeated. */
export function repeated(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

/** The settings that `--set KEY=VALUE` gave. */
export function parseAssignments(assignments: readonly string[] = []): Record<string, string> {
  return Object.fromEntries(
    assignments.map((assignment) => {
      const equals = assignment.indexOf('=');
      if (equals < 1)
        throw new InputError(`--set ${assignment} has no name or no "=": write KEY=VALUE.`);
      return [assignment.slice(0, equals), assignment.slice(equals + 1)];
    }),
  );
}

/** `--data DIR`. It sets `LEXIS_LAB_DATA`, so that kernels and reference populations follow it. */
export function dataOption(): Option {
  return new Option(
    '--data <dir>',
    'the data folder (default: LEXIS_LAB_DATA, else the cache)',
  ).argParser((folder) => (process.env.LEXIS_LAB_DATA = resolve(folder)));
}

/** The options that {@link addSamplingOptions} adds. */
export interface SamplingFlags {
  seed?: number;
  chains?: number;
  warmup?: number;
  threads?: number;
}

/** Adds the options of every command that fits a model. */
export function addSamplingOptions(command: Command): Command {
  return command
    .option('--seed <n>', 'the seed of the random numbers (default: 1)', wholeNumber)
    .option('--chains <n>', 'the chains of a sampled model', wholeNumber)
    .option('--warmup <n>', 'the iterations before the first draw of each chain', wholeNumber)
    .option('--threads <n>', 'the most threads to use (default: one a core)', wholeNumber);
}
