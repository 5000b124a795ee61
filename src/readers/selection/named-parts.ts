// A population may be named in a column, section or sheet that was not taken for one of places.
import { InputError } from '../../core/errors.js';
import { option } from '../../core/option-names.js';
import { listed, quoted } from '../../core/text.js';
import type { LoadOptions } from '../options.js';
import type { Holding } from '../surfaces/layers.js';
import type { Candidate } from '../surfaces/quantities.js';
import { BLOCK, headingsOf, valuesOf } from '../tables/slice.js';
import { containsName, matchPopulation } from './naming.js';

/** The labels of a holding, under each heading that has at least `fewest` of them. */
function labelsOf({ slices }: Holding, fewest = 2): [heading: string, labels: string[]][] {
  return headingsOf(slices)
    .filter((heading) => heading !== BLOCK)
    .map((heading): [string, string[]] => [heading, [...valuesOf(slices, heading)]])
    .filter(([, labels]) => labels.length >= fewest);
}

/** The heading and the label under which a holding has the wanted name, if it has it. */
function findLabel(
  holding: Holding,
  wanted: string,
  fewest?: number,
): [heading: string, label: string] | undefined {
  for (const [heading, labels] of labelsOf(holding, fewest)) {
    // A label is a name, and never a code that could be ISO's.
    const items = labels.map((label) => ({ population: label, name: label, hasOwnCode: true }));
    const [found] = matchPopulation(
      items.filter(({ name }) => name),
      wanted,
    );
    if (found?.length === 1) return [heading, found[0].name];
  }
  return undefined;
}

/** Refuses to give a file's total the name of what seems to be one of its parts. */
export function requireNoPartLike({ main }: Candidate, wanted: string): void {
  const like = labelsOf(main)
    .flatMap(([, labels]) => labels.filter((label) => label.length < 50))
    .filter((label) => containsName(label, wanted));
  if (like.length === 0) return;
  throw new InputError(
    `${main.dataset.input.name} has no population ${quoted(wanted)}, but has ${listed(like.map(quoted))}: give ${option('population')} the whole name.`,
  );
}

/** The part of one candidate that has the wanted name, with the options that pick its rows. */
export function namedPart(
  candidates: readonly Candidate[],
  wanted: string,
  options: LoadOptions,
): { candidate: Candidate; options: LoadOptions } | undefined {
  // Among several populations, a label that only one of them has is another code for it.
  const fewest = candidates.length > 1 ? 1 : 2;
  const having = candidates.flatMap(({ main, women }) => {
    const found = findLabel(main, wanted, fewest);
    return found ? { main, women, found } : [];
  });
  if (having.length !== 1) return undefined;
  const [{ main, women, found }] = having;
  const [heading, label] = found;
  const ofWomen = women && findLabel(women, wanted);
  const where = {
    [heading]: label,
    ...(ofWomen && { [ofWomen[0]]: ofWomen[1] }),
    ...options.where,
  };
  return {
    candidate: { population: label, main: { ...main, name: label, hasOwnCode: true }, women },
    options: { ...options, where },
  };
}
