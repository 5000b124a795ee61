// Which series some files offer: each population's rates, or its births paired with its women.
import { nearest, type InputError } from '../../core/errors.js';
import { option } from '../../core/option-names.js';
import { listed, quoted } from '../../core/text.js';
import { hfdName } from '../files/hfd-names.js';
import { NoSeriesError } from '../messages.js';
import { identity, nameOfCode } from '../populations.js';
import type { Holding } from '../surfaces/layers.js';
import type { Candidate } from '../surfaces/quantities.js';
import type { Dataset } from '../tables/dataset.js';
import type { Slice } from '../tables/slice.js';

/** A file's slices, population by population. */
export function holdingsOf(dataset: Dataset): Holding[] {
  const holdings = new Map<string | undefined, Holding & { slices: Slice[] }>();
  for (const slice of dataset.slices) {
    const { population, name } = slice;
    if (!holdings.has(population))
      holdings.set(population, { dataset, population, name, slices: [] });
    holdings.get(population)!.slices.push(slice);
  }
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
    (dataset.input.name.replace(/(?:\.\w{1,5})?(?:\.gz)?$/i, '') || dataset.input.name)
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

/** Each holding as a candidate, with its women where exactly one of the files has them. */
export function pairWithin(holdings: readonly Holding[]): Candidate[] {
  const women = new Map<string, Holding[]>();
  const keyOf = ({ population }: Holding): string =>
    population === undefined ? '' : identity(population);
  for (const holding of holdings.filter((each) => holdsOnly(each, 'exposure'))) {
    women.set(keyOf(holding), [...(women.get(keyOf(holding)) ?? []), holding]);
  }
  const candidates = holdings.map((main): Candidate => {
    const matching =
      women.size > 0 && holdsOnly(main, 'births')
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

/** Each holding with its women from the file that the caller gave for them. */
export function pairWith(
  holdings: readonly Holding[],
  women: readonly Holding[],
  wanted?: string,
): Candidate[] {
  const byIdentity = new Map(
    women.map((holding) => [holding.population && identity(holding.population), holding]),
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
        (women.find((each) => each.population === population) ??
          byIdentity.get(identity(population)))) ||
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

/** The items that a code or name stands for: those with just that code, then those that it is another name of. */
export function matchPopulation<Item extends { population?: string; name?: string }>(
  items: readonly Item[],
  wanted: string,
): Item[][] {
  const same = items.filter(({ population }) => population === wanted);
  const exact =
    same.length > 0
      ? same
      : items.filter(({ population }) => population?.toLowerCase() === wanted.trim().toLowerCase());
  const key = identity(wanted);
  const others = items.filter(
    (item) =>
      !exact.includes(item) &&
      [item.population, item.name].some((text) => text && identity(text) === key),
  );
  return [exact, others].filter((tier) => tier.length > 0);
}

/** The refusal of a population that is not there, with those that are spelt most like it. */
export function unknownPopulation(
  wanted: string,
  place: string,
  known: readonly { population?: string; name?: string }[],
): InputError {
  const spellings = new Map<string, string>();
  for (const { population, name } of known) {
    if (population === undefined) continue;
    const full = name ?? nameOfCode(population);
    for (const text of [population, full ?? population])
      spellings.set(text, full && full !== population ? `${population} (${full})` : population);
  }
  const near = new Set(
    nearest(wanted.slice(0, 100), [...spellings.keys()], 5).map((text) => spellings.get(text)!),
  );
  return new NoSeriesError(
    `${place} has no population ${quoted(wanted)}: the nearest are ${listed([...near].slice(0, 3))}. "lexis-lab data list" shows them all.`,
  );
}
