import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Shape } from '../demography/shape.js';
import type { Surface } from '../demography/surface.js';
import type { LoadOptions } from '../readers/options.js';
import { dataOption, repeated, wholeNumber } from './options.js';

/** The options that {@link addSourceOptions} adds, as commander parses them. */
export interface SourceFlags extends Omit<
  LoadOptions,
  'where' | 'columns' | 'needs' | 'standIn' | 'explain'
> {
  where?: string[];
  column?: string[];
  simulated?: boolean;
}

function assignment(text: string, earlier?: readonly string[]): string[] {
  if (text.indexOf('=') < 1) throw new InvalidArgumentError('Write a name, "=" and a value.');
  return repeated(text, earlier);
}

function ageRange(text: string): [number, number] {
  const match = /^(\d+)\s*[-–:]\s*(\d+)$/.exec(text.trim());
  if (match) return [Number(match[1]), Number(match[2])];
  throw new InvalidArgumentError('Give the first and last age, such as 15-49.');
}

function shapeCode(text: string): Shape {
  const code = text.toUpperCase();
  if (code === 'RR' || code === 'VH' || code === 'VV') return code;
  throw new InvalidArgumentError('Choose RR, VH or VV.');
}

function sourceOptions(): Option[] {
  return [
    new Option('--population <name>', 'a code, name or ISO code, where the source has several'),
    new Option('--shape <shape>', 'the Lexis shape: RR, VH or VV').argParser(shapeCode),
    new Option('--file <name>', 'take the series from this file of the data folder'),
    new Option('--exposure <file>', 'the female population, to go with a file of births'),
    new Option('--ages <first-last>', 'keep these ages, and accept a schedule cut short').argParser(
      ageRange,
    ),
    new Option('--where <column=value>', 'keep the rows with this value (repeatable)').argParser(
      assignment,
    ),
    new Option(
      '--column <role=heading>',
      'name the year, age, cohort, population, rates, births or exposure column',
    ).argParser(assignment),
    new Option('--values <kind>', 'what the numbers are').choices(['rates', 'births', 'exposure']),
    new Option('--per <women>', 'the rates are per this many women').argParser(wholeNumber),
    new Option('--year <year>', 'the year of a table that names none').argParser(wholeNumber),
    new Option('--sheet <name>', "the workbook's sheet"),
    new Option('--encoding <name>', 'the text encoding, such as windows-1250'),
    new Option('--decimal <mark>', 'the decimal mark').choices(['point', 'comma']),
    new Option('--simulated', 'use simulated data if the data folder has none'),
  ];
}

/** Adds `--data`, `--population`, `--shape` and the options that settle an ambiguous file. */
export function addSourceOptions(command: Command): Command {
  for (const option of [dataOption(), ...sourceOptions()]) {
    command.addOption(option.helpGroup('Reading the data:'));
  }
  return command;
}

/** The arguments that give these flags again, for a command that reproduces a run. */
export function sourceArguments(flags: SourceFlags): string[] {
  return sourceOptions().flatMap((option) => {
    const flag = `--${option.name()}`;
    const value = flags[option.name() as keyof SourceFlags];
    if (!value) return [];
    if (value === true) return [flag];
    if (flag === '--ages') return [flag, flags.ages!.join('-')];
    return [value].flat().flatMap((each) => [flag, String(each)]);
  });
}

function grouped(assignments: readonly string[] = []): [string, string[]][] {
  const groups = new Map<string, string[]>();
  for (const text of assignments) {
    const name = text.slice(0, text.indexOf('='));
    groups.set(name, [...(groups.get(name) ?? []), text.slice(name.length + 1)]);
  }
  return [...groups];
}

/** The library's options for these flags. */
export function loadOptions(flags: SourceFlags, needs?: LoadOptions['needs']): LoadOptions {
  const { population, shape, file, exposure, ages, values, per, year, sheet, encoding, decimal } =
    flags;
  return {
    ...{ population, shape, file, exposure, ages, values, per, year, sheet, encoding, decimal },
    where: flags.where && Object.fromEntries(grouped(flags.where)),
    columns:
      flags.column &&
      Object.fromEntries(grouped(flags.column).map(([role, names]) => [role, names.at(-1)])),
    jumpOff: flags.jumpOff,
    standIn: flags.simulated,
    needs,
  };
}

/** Loads every population of a source, or of the data folder, and says what was understood. */
export async function loadSources(
  source: string | undefined,
  flags: SourceFlags,
  needs?: LoadOptions['needs'],
): Promise<Surface[]> {
  const { loadAll } = await import('../node/data-folder/load.js');
  const { describeSurface } = await import('../reports/describe-surface.js');
  const surfaces = await loadAll(source, loadOptions(flags, needs));
  console.error(surfaces.map(describeSurface).join('\n'));
  return surfaces;
}
