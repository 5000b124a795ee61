// Which two of some files are the UN's TFRs and their shares by age.
import { InputError } from '../../core/errors.js';
import type { Input } from '../files/inputs.js';
import { unPart } from '../files/wpp-names.js';
import type { UnPair } from './estimates.js';
import { readUnTable, type UnTable } from './table.js';

/** The TFRs and the shares. */
export type PairOfFiles = readonly [Input, Input];

/** The pair of each folder that has both files. Two without names are told by their headings. */
export async function unPairsAmong(inputs: readonly Input[]): Promise<PairOfFiles[]> {
  const nameless = inputs.filter(({ name }) => /^file \d$/.test(name));
  if (nameless.length === 2) {
    const [first, second] = await Promise.all(
      nameless.map((input) => readUnTable(input).catch(() => undefined)),
    );
    if (first && second && first.hasAges !== second.hasAges)
      return [second.hasAges ? [first.input, second.input] : [second.input, first.input]];
  }
  return inputs.flatMap((tfr): PairOfFiles[] => {
    const shares =
      unPart(tfr.name) === 'tfr' &&
      inputs.find(({ name, folder }) => folder === tfr.folder && unPart(name) === 'shares');
    return shares ? [[tfr, shares]] : [];
  });
}

async function tableOf(input: Input, hasAges: boolean, encoding?: string): Promise<UnTable> {
  const table = await readUnTable(input, encoding);
  if (table?.hasAges === hasAges) return table;
  throw new InputError(
    `${input.name} is not laid out as the UN's file is: it needs rows under the headings country_code, country${hasAges ? ', age' : ''} and the years.`,
  );
}

/** Reads the pair whose estimates go on longest. An older revision adds nothing to a newer one. */
export async function readNewestPair(
  pairs: readonly PairOfFiles[],
  encoding?: string,
): Promise<UnPair> {
  const tables = await Promise.all(pairs.map(([tfr]) => tableOf(tfr, false, encoding)));
  const ends = tables.map(({ years }) => Math.max(...years.map(({ year }) => year)));
  const newest = ends.indexOf(Math.max(...ends));
  return { tfr: tables[newest], shares: await tableOf(pairs[newest][1], true, encoding) };
}
