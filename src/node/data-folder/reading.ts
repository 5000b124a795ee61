// Reads those of a path's files that could matter.
import { dirname, join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { hfdName, partnerName, worthReading } from '../../readers/files/hfd-names.js';
import { listed, NoSeriesError, NoTableError, oneLine, quoted } from '../../readers/messages.js';
import type { LoadOptions } from '../../readers/options.js';
import { holdingsOf } from '../../readers/selection/candidates.js';
import type { Holding } from '../../readers/surfaces/layers.js';
import { readDataset, type Dataset } from '../../readers/tables/dataset.js';
import { dataFolder } from './folders.js';
import { inputsAt, statOf, type Input } from './inputs.js';

/** The files of folders that have been read, by path. */
const remembered = new Map<string, { key: string; dataset: Promise<Dataset> }>();

function readOnce(input: Input, options: LoadOptions): Promise<Dataset> {
  const { columns, where, year, sheet, encoding, decimal } = options;
  const reading = { columns, where, year, sheet, encoding, decimal };
  const [path, key] = [join(input.folder, input.name), JSON.stringify([input.version, reading])];
  if (remembered.get(path)?.key !== key)
    remembered.set(path, { key, dataset: readDataset(input, reading) });
  return remembered.get(path)!.dataset;
}

/** Reads a folder's files. Those that are not tables by age are passed over. */
async function readMany(
  place: string,
  inputs: readonly Input[],
  options: LoadOptions,
  faults: InputError[],
): Promise<Dataset[]> {
  const datasets: Dataset[] = [];
  const others: InputError[] = [];
  for (const input of inputs) {
    try {
      datasets.push(await readOnce(input, options));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      (error instanceof NoTableError && !hfdName(input.name) ? others : faults).push(error);
    }
  }
  if (datasets.length > 0) return datasets;
  throw (
    faults[0] ??
    new NoSeriesError(
      others[0]?.message ??
        `${place} has no table of fertility by age: give a CSV, text, JSON-stat or .xlsx file.`,
    )
  );
}

/** A file that is given alone, with its partner if it is one of the HFD's pair. */
async function readOne(input: Input, options: LoadOptions): Promise<Dataset[]> {
  const dataset = await readDataset(input, options);
  const partner = input.zipped || options.exposure ? undefined : partnerName(input.name);
  if (!partner || !statOf(join(input.folder, partner))) return [dataset];
  const [second] = await inputsAt(join(input.folder, partner));
  return [dataset, await readDataset(second, options)];
}

/** The populations of the file that `--exposure` names, which may lie beside the source. */
export async function womenOf(
  path: string,
  source: string,
  options: LoadOptions,
): Promise<Holding[]> {
  const found =
    [path, join(source, path), join(dirname(source), path), join(dataFolder(), path)].find(
      statOf,
    ) ?? path;
  const inputs = await inputsAt(found);
  if (inputs.length !== 1)
    throw new InputError(
      `--exposure ${oneLine(path)} holds ${inputs.length} files: give the one with the women.`,
    );
  // Options that name the births' columns or sheet do not apply to this file.
  const { exposure } = options.columns ?? {};
  const sheet = found === source ? options.sheet : undefined;
  return holdingsOf(
    await readOnce(inputs[0], { ...options, sheet, columns: exposure ? { exposure } : undefined }),
  );
}

function inputsNamed(place: string, inputs: readonly Input[], file: string): Input[] {
  const named = inputs.filter(({ name }) => name === file || name === partnerName(file));
  if (named.some(({ name }) => name === file)) return named;
  throw new NoSeriesError(
    `${place} has no file ${quoted(file)}: give --file one of ${listed(inputs.map(({ name }) => name))}.`,
  );
}

/** The files at a path that could matter, read. */
export async function readAt(
  path: string,
  place: string,
  options: LoadOptions,
  faults: InputError[],
): Promise<{ inputs: Input[]; datasets: Dataset[]; isOneFile: boolean }> {
  const inputs = await inputsAt(path);
  const isOneFile = inputs.length === 1 && !statOf(path)?.isDirectory();
  if (isOneFile) return { inputs, isOneFile, datasets: await readOne(inputs[0], options) };
  const useful =
    options.file === undefined
      ? worthReading(inputs, options)
      : inputsNamed(place, inputs, options.file);
  const datasets = await readMany(
    place,
    useful.length > 0 ? useful : worthReading(inputs, {}),
    options,
    faults,
  );
  return { inputs, isOneFile, datasets };
}
