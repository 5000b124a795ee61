import { dirname, join } from 'node:path';
import { Memo } from '../../core/memo.js';
import { oneLine } from '../../core/text.js';
import type { LoadOptions } from '../../readers/options.js';
import type { FileSet } from '../../readers/selection/file-set.js';
import { readDataset, type Dataset } from '../../readers/tables/dataset.js';
import { dataFolder } from './folders.js';
import { inputsAt, inputsBeside, statOf } from './inputs.js';

/** The files that have been read at each of the last few paths. */
const lately = new Memo(8);

/** Reads each file at `path` once, for as long as it and the options that bear on it are the same. */
function parserFor(path: string): FileSet['parse'] {
  return (input, { columns, where, year, sheet, encoding, decimal }) => {
    const known = lately.get(
      [path],
      () => new Map<string, { key: string; dataset: Promise<Dataset> }>(),
    );
    const reading = { columns, where, year, sheet, encoding, decimal };
    if (!input.version) return readDataset(input, reading);
    const file = join(input.folder, input.name);
    const key = JSON.stringify([input.version, reading]);
    if (known.get(file)?.key !== key)
      known.set(file, { key, dataset: readDataset(input, reading) });
    return known.get(file)!.dataset;
  };
}

/** The file of women may lie in the source, beside it or in the data folder. */
async function womenAt(path: string, source: string): ReturnType<Required<FileSet>['women']> {
  const places = [path, join(source, path), join(dirname(source), path), join(dataFolder(), path)];
  const found = places.find(statOf) ?? path;
  return { inputs: await inputsAt(found), isSource: found === source };
}

/** The files at a path. `store` is the name of a folder in which populations are looked up. */
export async function filesAt(
  path: string,
  { exposure }: LoadOptions,
  store?: string,
): Promise<FileSet> {
  const inputs = await inputsAt(path);
  return {
    place: store ?? oneLine(path),
    inputs,
    everyInput: inputs,
    isOneFile: inputs.length === 1 && !statOf(path)?.isDirectory(),
    isStore: store !== undefined,
    parse: parserFor(path),
    beside: (names) => inputsBeside(dirname(path), names),
    women: exposure === undefined ? undefined : () => womenAt(exposure, path),
  };
}
