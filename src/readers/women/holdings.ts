// Finds one population's women among some files.
import { InputError, nearest } from '../../core/errors.js';
import { option } from '../../core/option-names.js';
import { listed } from '../../core/text.js';
import type { Input } from '../files/inputs.js';
import { NoTableError } from '../messages.js';
import type { LoadOptions } from '../options.js';
import { knownIdentity } from '../populations.js';
import { holdingsOf } from '../selection/candidates.js';
import { identitiesOf, matchPopulation } from '../selection/naming.js';
import type { Holding } from '../surfaces/layers.js';
import { readDataset } from '../tables/dataset.js';

/** The files that women are read from. */
export interface WomenFiles {
  /** What messages call them. */
  place: string;
  inputs: readonly Input[];
  /** They were found in a folder or a zip, and not named one by one. */
  areFound: boolean;
  /** What they hold, if that has been read already. */
  holdings?: Holding[];
}

/** The UN's women, as its R packages name them. They are in thousands. */
export const UN_WOMEN = /^popF(?:proj\w+)?\.txt/;
/** The files that are meant, among the others of the UN's or the HFD's folders. */
const MAIN_FILE = /^popF(?:projMed)?\.txt|exposRR\.txt/;
/** The UN's men, mortality and shares by age, which have no title to tell them from its women. */
const UN_OTHERS = /^(?:pop[MB]|mx[FMB]|percentASFR)\w*\.txt/;

const WANTED_TABLE = 'give a table with the columns year, age and women.';
/** The end of those refusals of the shared reader that ask for a table of fertility. */
const OTHER_TABLE = /give a table (?:of rates|by age of mother|with one of these).*/;

/** The parts of some files that count women, or else those that do not say what they count. */
export async function allHoldings(
  { place, inputs, areFound }: WomenFiles,
  options: LoadOptions,
): Promise<Holding[]> {
  const main = inputs.filter(({ name }) => areFound && MAIN_FILE.test(name));
  const isUseful = ({ name }: Input): boolean => !UN_OTHERS.test(name);
  const holdings: Holding[] = [];
  for (const input of main.length > 0 ? main : inputs.filter(isUseful)) {
    try {
      holdings.push(...holdingsOf(await readDataset(input, options)));
    } catch (error) {
      if (areFound && error instanceof NoTableError) continue;
      if (error instanceof InputError)
        error.message = error.message.replace(OTHER_TABLE, WANTED_TABLE);
      throw error;
    }
  }
  for (const quantity of ['exposure', undefined]) {
    const parts = holdings
      .map((each) => ({
        ...each,
        slices: each.slices.filter((slice) => slice.quantity === quantity),
      }))
      .filter(({ slices }) => slices.length > 0);
    if (parts.length > 0) return parts;
  }
  throw new InputError(`${place} has no women by year and age: ${WANTED_TABLE}`);
}

/** The wanted population's part of each file that has it. */
export async function holdingsOfWomen(
  files: WomenFiles,
  options: LoadOptions,
  warnings: Set<string>,
): Promise<Holding[]> {
  const { population } = options;
  const all = files.holdings ?? (await allHoldings(files, options));
  const named = all.filter((holding) => holding.population !== undefined);
  const [matching] = population === undefined ? [] : matchPopulation(named, population);
  if (matching) return matching;
  const keys = new Set(named.map((holding) => identitiesOf(holding)[0]));
  const names = [...new Set(named.map((each) => each.name ?? each.population!))];
  if (keys.size === 0 || (keys.size === 1 && population === undefined)) return all;
  if (population === undefined) {
    throw new InputError(
      `${files.place} has the women of ${keys.size} populations: choose one with ${option('population')} (${listed(names)}).`,
    );
  }
  // The wanted name may be no more than that of a file, so only two countries surely differ.
  if (keys.size > 1 || (knownIdentity(population) && identitiesOf(named[0]).some(knownIdentity))) {
    throw new InputError(
      `${files.place} has no women of ${population}, but has those of ${listed(nearest(population, names))}: give a file that has them under that name.`,
    );
  }
  warnings.add(`The women of ${names[0]} were taken for those of ${population}.`);
  return all;
}
