// Which series some files offer: each population's rates, or its births paired with its women.
import { option } from '../../core/option-names.js';
import { listed } from '../../core/text.js';
import { hfdName } from '../files/hfd-names.js';
import { NoSeriesError } from '../messages.js';
import { identityOfName } from '../populations.js';
import type { Holding } from '../surfaces/layers.js';
import type { Candidate } from '../surfaces/quantities.js';
import type { Dataset } from '../tables/dataset.js';
import type { Slice } from '../tables/slice.js';
import { identitiesOf, markOwnCodes } from './naming.js';

/** A file's slices, population by population. */
export function holdingsOf(dataset: Dataset): Holding[] {
  const holdings = new Map<string | undefined, Holding & { slices: Slice[] }>();
  for (const slice of dataset.slices) {
    const { population, name } = slice;
    if (!holdings.has(population))
      holdings.set(population, { dataset, population, name, slices: [] });
    holdings.get(population)!.slices.push(slice);
  }
  if (!dataset.publisher) markOwnCodes([...holdings.values()]);
  // A table of women on another sheet seldom repeats the population's name.
  const unnamed = holdings.get(undefined);
  if (
    unnamed &&
    holdings.size === 2 &&
    (holdsOnly(unnamed, 'exposure') ||
      [...holdings.values()].some((each) => holdsOnly(each, 'exposure')))
  ) {
    return [{ ...[...holdings.values()].find((each) => each.population)!, slices: dataset.slices }];
  }
  return [...holdings.values()];
}

/** Whether all of a holding's numbers are of one quantity. */
export function holdsOnly({ slices }: Holding, quantity: Slice['quantity']): boolean {
  return slices.every((slice) => slice.quantity === quantity);
}

/** A population's code: the file's own, else the file's name. */
function codeOf({ population, dataset }: Holding): string {
  return (
    population ??
    ((dataset.stem ?? dataset.input.name).replace(/(?:\.\w{1,5})?(?:\.gz)?$/i, '') ||
      dataset.input.name)
  );
}

/** Whether two files can be paired unasked: they must be of one folder, publisher, shape and release. */
function belongTogether(births: Holding, women: Holding): boolean {
  const [a, b] = [births.dataset, women.dataset];
  if (a.input.folder !== b.input.folder || a.publisher !== b.publisher) return false;
  if (a.publisher !== 'HFD') return true;
  const [first, second] = [hfdName(a.input.name), hfdName(b.input.name)];
  return (
    first?.shape === second?.shape &&
    first?.population === second?.population &&
    (a.release === b.release || a.input.zipped)
  );
}

/**
 * Each holding as a candidate, with its women where exactly one of the files has them. Eurostat's
 * rates begin long before its births, so they get their women too if counts are needed.
 */
export function pairWithin(holdings: readonly Holding[], needsCounts: boolean): Candidate[] {
  const takesWomen = (main: Holding): boolean =>
    holdsOnly(main, 'births') ||
    (needsCounts && main.dataset.publisher === 'Eurostat' && holdsOnly(main, 'rates'));
  const women = new Map<string, Holding[]>();
  const keyOf = (holding: Holding): string => identitiesOf(holding)[0] ?? '';
  for (const holding of holdings.filter((each) => holdsOnly(each, 'exposure'))) {
    women.set(keyOf(holding), [...(women.get(keyOf(holding)) ?? []), holding]);
  }
  const candidates = holdings.map((main): Candidate => {
    const matching =
      women.size > 0 && takesWomen(main)
        ? (women.get(keyOf(main)) ?? []).filter((each) => belongTogether(main, each))
        : [];
    return {
      population: codeOf(main),
      main,
      women: matching.length === 1 ? matching[0] : undefined,
    };
  });
  const paired = new Set(candidates.map((candidate) => candidate.women));
  return candidates.filter(({ main }) => !paired.has(main));
}

/** Whether two files use one code for two countries. */
function areNamedApart(a: Holding, b: Holding): boolean {
  const [first, second] = [a, b].map(({ name }) => name && identityOfName(name));
  return !!first && !!second && first !== second;
}

/** Each holding with its women from the file that the caller gave for them. */
export function pairWith(
  holdings: readonly Holding[],
  women: readonly Holding[],
  wanted?: string,
): Candidate[] {
  const byIdentity = new Map(
    women.flatMap((holding) => identitiesOf(holding).map((key) => [key, holding] as const)),
  );
  const candidates = holdings.flatMap((main) => {
    const population = main.population ?? wanted;
    const alone =
      women.length === 1 &&
      (!women[0].population || !main.population) &&
      (holdings.length === 1 || wanted)
        ? women[0]
        : undefined;
    const partner =
      (population &&
        (women.find((each) => each.population === population && !areNamedApart(each, main)) ??
          identitiesOf({ ...main, population })
            .map((key) => byIdentity.get(key))
            .find(Boolean))) ||
      alone;
    return partner
      ? {
          population: main.population ?? partner.population ?? codeOf(main),
          main: { ...main, population: main.population ?? partner.population },
          women: partner,
        }
      : [];
  });
  if (candidates.length > 0) return candidates;
  const [first, second] = [holdings, women].map(
    (side) =>
      `${side[0].dataset.input.name} (${listed(side.map((each) => each.population ?? 'unnamed'))})`,
  );
  throw new NoSeriesError(
    `${first} and ${second} have no population in common: choose one with ${option('population')}, or give matching files.`,
  );
}
