// Reads those of a source's files that could matter.
import { InputError } from '../../core/errors.js';
import { option } from '../../core/option-names.js';
import { listed, quoted } from '../../core/text.js';
import { hfdName, partnerName, worthReading } from '../files/hfd-names.js';
import type { Input } from '../files/inputs.js';
import { NoSeriesError, NoTableError } from '../messages.js';
import type { LoadOptions } from '../options.js';
import type { Holding } from '../surfaces/layers.js';
import { readDataset, type Dataset } from '../tables/dataset.js';
import { holdingsOf } from './candidates.js';
import { joinYearlyFiles } from './yearly-files.js';

/** The files of one source, be they on disk or in memory. */
export interface FileSet {
  /** What messages call the source. */
  place: string;
  inputs: readonly Input[];
  /** The source is one file, or a zip of one, and not a folder. */
  isOneFile: boolean;
  /** The source is a store in which populations are looked up, so none is given a name. */
  isStore?: boolean;
  /** Reads one of several files, or gives what an earlier reading of it gave. */
  parse(input: Input, options: LoadOptions): Promise<Dataset>;
  /** The file with this name that lies beside a file that was given alone. */
  beside?(name: string): Promise<Input | undefined>;
  /** The files that the option `exposure` stands for, and whether they are the source itself. */
  women?(): Promise<{ inputs: readonly Input[]; isSource: boolean }>;
}

/** Reads a folder's files. Those that are not tables by age are passed over. */
async function readMany(
  { place, parse }: FileSet,
  inputs: readonly Input[],
  options: LoadOptions,
  faults: InputError[],
): Promise<Dataset[]> {
  const datasets: Dataset[] = [];
  const others: InputError[] = [];
  for (const input of inputs) {
    try {
      datasets.push(await parse(input, options));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      (error instanceof NoTableError && !hfdName(input.name) ? others : faults).push(error);
    }
  }
  if (datasets.length > 0) return joinYearlyFiles(datasets);
  throw (
    faults[0] ??
    new NoSeriesError(
      others[0]?.message ??
        `${place} has no table of fertility by age: give a CSV, text, JSON-stat or .xlsx file.`,
    )
  );
}

/** A file that is given alone, with its partner if it is one of the HFD's pair. */
async function readOne(files: FileSet, options: LoadOptions): Promise<Dataset[]> {
  const [input] = files.inputs;
  const dataset = await readDataset(input, options);
  const name = input.zipped || options.exposure ? undefined : partnerName(input.name);
  const partner = name && (await files.beside?.(name));
  return partner ? [dataset, await readDataset(partner, options)] : [dataset];
}

/** The populations of the file that the option `exposure` gives, if it gives one. */
export async function womenOf(files: FileSet, options: LoadOptions): Promise<Holding[]> {
  if (!files.women) return [];
  const { inputs, isSource } = await files.women();
  // Options that name the births' columns or sheet do not apply to this file.
  const { exposure } = options.columns ?? {};
  const sheet = isSource ? options.sheet : undefined;
  const columns = exposure ? { exposure } : undefined;
  const refusal = (): InputError =>
    new InputError(
      `${option('exposure', options.exposure)} holds ${inputs.length} files: give the one with the women, or a folder of one file a year.`,
    );
  if (new Set(inputs.map(({ name }) => name.replace(/\d/g, ''))).size !== 1) throw refusal();
  const parts: Dataset[] = [];
  for (const input of inputs)
    parts.push(await files.parse(input, { ...options, sheet, columns, explain: undefined }));
  const [dataset, ...others] = joinYearlyFiles(parts);
  if (others.length > 0) throw refusal();
  return holdingsOf(dataset);
}

function inputsNamed(place: string, inputs: readonly Input[], file: string): Input[] {
  const named = inputs.filter(({ name }) => name === file || name === partnerName(file));
  if (named.some(({ name }) => name === file)) return named;
  throw new NoSeriesError(
    `${place} has no file ${quoted(file)}: give ${option('file')} one of ${listed(inputs.map(({ name }) => name))}.`,
  );
}

/** The files of a source that could matter, read. Those that are faulty are added to `faults`. */
export function readUseful(
  files: FileSet,
  options: LoadOptions,
  faults: InputError[],
): Promise<Dataset[]> {
  const { place, inputs } = files;
  if (files.isOneFile) return readOne(files, options);
  const useful =
    options.file === undefined
      ? worthReading(inputs, options)
      : inputsNamed(place, inputs, options.file);
  return readMany(files, useful.length > 0 ? useful : worthReading(inputs, {}), options, faults);
}
