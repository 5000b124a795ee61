// Reads those of a source's files that could matter.
import { InputError } from '../../core/errors.js';
import { option } from '../../core/option-names.js';
import { listed, quoted } from '../../core/text.js';
import { hfdName, partnerName, worthReading } from '../files/hfd-names.js';
import { isCalled, type Input } from '../files/inputs.js';
import { isProse } from '../files/prose.js';
import { unPart, unPartnerNames, withoutUnExtras } from '../files/wpp-names.js';
import { NoSeriesError, NoTableError } from '../messages.js';
import type { LoadOptions } from '../options.js';
import type { Holding } from '../surfaces/layers.js';
import { readDataset, type Dataset } from '../tables/dataset.js';
import { isNamedTfr } from '../tables/tfr-columns.js';
import { unEstimates } from '../un/estimates.js';
import { readNewestPair, unPairsAmong, type PairOfFiles } from '../un/pairs.js';
import { hasUnNumbers } from '../un/places.js';
import { readUnTable } from '../un/table.js';
import { holdingsOf } from './candidates.js';
import { joinYearlyFiles } from './yearly-files.js';

/** The files of one source, be they on disk or in memory. */
export interface FileSet {
  /** What messages call the source. */
  place: string;
  inputs: readonly Input[];
  /** All of the source's files, where `inputs` may be a selection. */
  everyInput?: readonly Input[];
  /** The source is one file, or a zip of one, and not a folder. */
  isOneFile: boolean;
  /** The source is a store in which populations are looked up, so none is given a name. */
  isStore?: boolean;
  /** Reads one of several files, or gives what an earlier reading of it gave. */
  parse(input: Input, options: LoadOptions): Promise<Dataset>;
  /** The files with these names that lie beside a file that was given alone. */
  beside?(names: readonly string[]): Promise<Input[]>;
  /** The files that the option `exposure` stands for, and whether they are the source itself. */
  women?(): Promise<{ inputs: readonly Input[]; isSource: boolean }>;
}

async function readUn(
  pairs: readonly PairOfFiles[],
  { encoding, population }: LoadOptions,
): Promise<Dataset> {
  return unEstimates(await readNewestPair(pairs, encoding), population);
}

/** Whether a file that was refused is not meant to be a table by age, and so is not at fault. */
async function isNoData({ name, read }: Input, error: InputError): Promise<boolean> {
  if (hfdName(name)) return false;
  return (
    error instanceof NoTableError ||
    read().then(
      ({ bytes }) => isProse(name, bytes),
      () => false,
    )
  );
}

/** Reads a folder's files. Those that are not tables by age are passed over. */
async function readMany(
  { place, parse }: FileSet,
  inputs: readonly Input[],
  options: LoadOptions,
  faults: InputError[],
): Promise<Dataset[]> {
  const pairs = await unPairsAmong(inputs);
  const paired = new Set(pairs.flat());
  const datasets: Dataset[] = [];
  const others: InputError[] = [];
  for (const input of withoutUnExtras(inputs).filter((each) => !paired.has(each))) {
    try {
      datasets.push(await parse(input, options));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      ((await isNoData(input, error)) ? others : faults).push(error);
    }
  }
  const all = joinYearlyFiles(datasets);
  try {
    if (pairs.length > 0) all.push(await readUn(pairs, options));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    faults.push(error);
  }
  if (all.length > 0) return all;
  throw (
    faults[0] ??
    new NoSeriesError(
      others[0]?.message ??
        `${place} has no table of fertility by age: give a CSV, text, JSON-stat or .xlsx file.`,
    )
  );
}

/** A file that is given alone, with its partner if it is one of the HFD's or the UN's pair. */
async function readOne(files: FileSet, options: LoadOptions): Promise<Dataset[]> {
  const [input] = files.inputs;
  const beside = async (names: readonly string[]): Promise<Input[]> =>
    (!input.zipped && (await files.beside?.(names))) || [];
  const pairs = await unPairsAmong([input, ...(await beside(unPartnerNames(input.name)))]);
  if (pairs.length > 0) return [await readUn(pairs, options)];
  if (unPart(input.name) === 'shares') {
    throw new InputError(
      `${input.name} holds the UN's shares by age, and not rates: give it together with the tfr.txt of its revision.`,
    );
  }
  if (/^tfrproj(?:Med|High|Low|\d\d[lu])/.test(input.name))
    throw new InputError(`${input.name} holds the UN's projections: give its estimates, tfr.txt.`);
  const dataset = await readDataset(input, options);
  const name = options.exposure ? undefined : partnerName(input.name);
  const [partner] = name ? await beside([name]) : [];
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

/** The files with a name, and their partners. */
export function inputsNamed(place: string, inputs: readonly Input[], file: string): Input[] {
  const named = inputs.filter((input) => isCalled(input, file));
  const partners = named.flatMap(({ name, folder }) => {
    const names = [partnerName(name), ...unPartnerNames(name)];
    return inputs.filter((each) => each.folder === folder && names.includes(each.name));
  });
  if (named.length > 0)
    return inputs.filter((input) => named.includes(input) || partners.includes(input));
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

async function readTfrFile(input: Input, options: LoadOptions): Promise<Dataset> {
  const tfr =
    isNamedTfr(input.name) && (await readUnTable(input, options.encoding).catch(() => undefined));
  return tfr && !tfr.hasAges && hasUnNumbers(tfr)
    ? unEstimates({ tfr }, options.population)
    : readDataset(input, options, true);
}

/** Those of a source's files that hold only years and TFRs, read. Faulty ones are added to `faults`. */
export async function readTfrs(
  { inputs, isOneFile }: FileSet,
  options: LoadOptions,
  faults: InputError[],
): Promise<Dataset[]> {
  const { file, exposure, values, columns } = options;
  // These options say that the table is another kind.
  if (exposure ?? columns?.age ?? (values && values !== 'rates')) return [];
  const paired = new Set((await unPairsAmong(inputs)).flat());
  const datasets: Dataset[] = [];
  for (const input of withoutUnExtras(inputs)) {
    const isOther = paired.has(input) || (hfdName(input.name)?.item ?? 'tfr') !== 'tfr';
    if (isOther || (file !== undefined && !isOneFile && !isCalled(input, file))) continue;
    try {
      datasets.push(await readTfrFile(input, options));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // Only a file that was meant to hold TFRs is at fault for not being read as such.
      if (!(error instanceof NoTableError) && (isOneFile || isNamedTfr(input.name)))
        faults.push(error);
    }
  }
  return joinYearlyFiles(datasets);
}
