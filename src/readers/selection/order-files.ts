// The HFD and Eurostat keep births by order in files of their own, which start later than the totals.
import { InputError } from '../../core/errors.js';
import { hfdName } from '../files/hfd-names.js';
import type { Input } from '../files/inputs.js';
import type { LoadOptions } from '../options.js';
import { identity } from '../populations.js';
import type { Candidate } from '../surfaces/quantities.js';
import type { Dataset } from '../tables/dataset.js';
import { holdingsOf, holdsOnly } from './candidates.js';
import type { FileSet } from './file-set.js';
import { identitiesOf } from './naming.js';

/** The HFD's files by order that lie in a source, or beside a file that was given alone. */
async function filesByOrder(files: FileSet, options: LoadOptions): Promise<readonly Input[]> {
  const { population, shape = 'RR' } = options;
  const [only] = files.inputs;
  const names = ['asfr', 'births'].map((item) =>
    only?.name.replace(/(?:asfr|births)(..)(?:bo)?/, `${item}$1bo`),
  );
  const inputs = files.isOneFile
    ? (!only.zipped && (await files.beside?.(names))) || []
    : (files.everyInput ?? files.inputs);
  return inputs.filter((input) => {
    const name = hfdName(input.name);
    return (
      name?.detail === 'bo' &&
      /asfr|births/.test(name.item) &&
      [shape, 'TR'].includes(name.shape) &&
      (!population || identity(name.population ?? population) === identity(population))
    );
  });
}

/** The candidates, each with its population's part of the other files, which may have its orders. */
export async function withLenders(
  files: FileSet,
  datasets: readonly Dataset[],
  candidates: readonly Candidate[],
  options: LoadOptions,
  faults: InputError[],
): Promise<Candidate[]> {
  const all = new Set(datasets);
  for (const input of await filesByOrder(files, options)) {
    try {
      all.add(await files.parse(input, options));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(error);
    }
  }
  const holdings = [...all].flatMap(holdingsOf).filter((each) => !holdsOnly(each, 'exposure'));
  const keys = holdings.map((holding) => identitiesOf(holding)[0]);
  return candidates.map((candidate) => {
    const { main } = candidate;
    const [key] = identitiesOf(main);
    // Files of a folder that name no population may be of different ones.
    if (key === undefined && !files.isOneFile) return candidate;
    const lenders = holdings.filter(
      ({ dataset }, i) =>
        keys[i] === key && dataset !== main.dataset && dataset.simulated === main.dataset.simulated,
    );
    return { ...candidate, lenders };
  });
}
