// Which of a file's populations a code or a name stands for.
import { nearest } from '../../core/errors.js';
import { listed, quoted } from '../../core/text.js';
import { plain } from '../labels/vocabulary.js';
import { NoSeriesError } from '../messages.js';
import { identity, identityOfName, knownIdentity, nameOfCode } from '../populations.js';
import type { Holding } from '../surfaces/layers.js';

/** How a file names one population. */
export type Naming = Pick<Holding, 'population' | 'name' | 'hasOwnCode'>;

const looksLikeIso = ({ population = '' }: Naming): boolean => /^[a-z]{2,3}$/i.test(population);

/** Whether a code and a name are of one country. Undefined where either is unknown. */
function agree({ population = '', name }: Naming): boolean | undefined {
  const named = name && identityOfName(name);
  return named ? named === knownIdentity(population) : undefined;
}

/**
 * Marks the codes that only look like ISO's, as FIPS codes and those of states do. A name outranks
 * its code. A code with no known name is trusted as far as the file's other codes can be.
 */
export function markOwnCodes(holdings: readonly Naming[]): void {
  const coded = holdings.filter(looksLikeIso);
  const share = (test: (holding: Naming) => unknown, among: readonly Naming[]): number =>
    among.filter(test).length / among.length;
  const judged = coded.filter((holding) => agree(holding) !== undefined);
  const areIso =
    judged.length > 0
      ? share(agree, judged) >= 0.9
      : share(({ population }) => knownIdentity(population!), coded) >= 0.75 &&
        coded.every(
          ({ population, name }) =>
            population!.length === 3 || !name || !/^\p{Script=Latin}/u.test(name),
        );
  for (const holding of coded) holding.hasOwnCode = !(agree(holding) ?? areIso);
}

/** What two files' names for one population have in common. The likeliest comes first. */
export function identitiesOf({ population, name, hasOwnCode }: Naming): string[] {
  const byName = name === undefined ? [] : [identity(name)];
  if (population === undefined) return byName;
  return hasOwnCode ? [...byName, `code ${population}`] : [identity(population), ...byName];
}

/** A population's code, with its name if it has one. */
export function spelt({ population = '', name, hasOwnCode }: Naming): string {
  const full = name ?? (hasOwnCode ? undefined : nameOfCode(population));
  return full && full !== population ? `${population} (${full})` : population;
}

/** Names without the number, the prefix or the ending that their file gives to all of its names. */
function bareNames(items: readonly Naming[]): string[] {
  // These are as in "0180 Stockholm", "county:Kent" and "Quebec, place of residence".
  const names = items.map(({ population = '', name = population }) =>
    name.replace(/^(?:\d+ |\w+:)(?=\p{L})/u, ''),
  );
  const endings = new Set(names.map((name) => /(?:,| \().*/.exec(name)?.[0]));
  const [ending] = endings;
  return endings.size === 1 && ending ? names.map((name) => name.slice(0, -ending.length)) : names;
}

/** The items that a code or name stands for: those with just that code, then those that it is another name of. */
export function matchPopulation<Item extends Naming>(
  items: readonly Item[],
  wanted: string,
): Item[][] {
  const same = items.filter(({ population }) => population === wanted);
  const exact =
    same.length > 0
      ? same
      : items.filter(({ population }) => population?.toLowerCase() === wanted.trim().toLowerCase());
  const key = identity(wanted);
  const others = items.filter((item) => !exact.includes(item) && identitiesOf(item).includes(key));
  if (exact.length + others.length > 0) return [exact, others].filter((tier) => tier.length > 0);
  const bare = bareNames(items);
  const isNamed = ({ hasOwnCode, name }: Item): boolean => !hasOwnCode || name !== undefined;
  const byBareName = items.filter((item, i) => isNamed(item) && identity(bare[i]) === key);
  return byBareName.length > 0 ? [byBareName] : [];
}

/** Whether a name has all of the wanted one among its words, as "Papua New Guinea" has "Guinea". */
export function containsName(name: string, wanted: string): boolean {
  return ` ${plain(name)} `.includes(` ${plain(wanted)} `);
}

/** The refusal of a population that is not there, with those that are spelt most like it. */
export function unknownPopulation(
  wanted: string,
  place: string,
  known: readonly Naming[],
): NoSeriesError {
  const spellings = new Map<string, Naming>();
  for (const each of known) {
    const { population, name, hasOwnCode } = each;
    if (population === undefined) continue;
    const full = name ?? (hasOwnCode ? undefined : nameOfCode(population));
    for (const text of [population, full ?? population]) spellings.set(text, each);
  }
  const texts = [...spellings.keys()];
  const longer = texts.filter((text) => containsName(text, wanted));
  const near = [...longer, ...nearest(wanted.slice(0, 100), texts, 5)]
    .map((text) => spellings.get(text)!)
    .filter((each, i, all) => all.findIndex((other) => other.population === each.population) === i)
    .map(spelt);
  return new NoSeriesError(
    `${place} has no population ${quoted(wanted)}: the nearest are ${listed(near.slice(0, 3))}. "lexis-lab data list" shows them all.`,
  );
}
