// Finds the series that a file, a zip or a folder has for some options.
import { InputError } from '../../core/errors.js';
import { option } from '../../core/option-names.js';
import { listed, oneLine, quoted } from '../../core/text.js';
import type { Surface } from '../../demography/surface.js';
import { hfdName } from '../files/hfd-names.js';
import { TABLE_LIMITS, tooLarge } from '../limits.js';
import { NoSeriesError, NoTableError } from '../messages.js';
import type { LoadOptions } from '../options.js';
import { identity, identityOfName, nameOfCode } from '../populations.js';
import { assemble } from '../surfaces/assemble.js';
import type { Holding } from '../surfaces/layers.js';
import type { Candidate } from '../surfaces/quantities.js';
import { hasRowsWhere, headingCalled } from '../surfaces/select.js';
import { assembleTfrs } from '../surfaces/tfr-series.js';
import type { Dataset } from '../tables/dataset.js';
import { holdingsOf, holdsOnly, pairWith, pairWithin } from './candidates.js';
import { readTfrs, readUseful, womenOf, type FileSet } from './file-set.js';
import type { Fault, Findings } from './findings.js';
import { withWorkingHints } from './hints.js';
import { namedPart, requireNoPartLike } from './named-parts.js';
import { matchPopulation, spelt, unknownPopulation, type Naming } from './naming.js';
import { withLenders } from './order-files.js';
import { isUnCandidate, withUnNote } from './un-last.js';

function requireWhereColumns(holdings: readonly Holding[], where: LoadOptions['where'] = {}): void {
  for (const name of Object.keys(where)) {
    if (holdings.some(({ slices }) => headingCalled(slices, name))) continue;
    const headings = [...holdings[0].slices[0].labels]
      .filter(([, label]) => label)
      .map(([heading]) => heading);
    throw new InputError(
      `${holdings[0].dataset.input.name} has no column ${quoted(name)} for ${option('where')}: its columns of labels are ${listed(headings, 12)}.`,
    );
  }
}

async function candidatesOf(
  files: FileSet,
  datasets: readonly Dataset[],
  options: LoadOptions,
): Promise<Candidate[]> {
  const holdings = datasets.flatMap(holdingsOf);
  const given = await womenOf(files, options);
  requireWhereColumns([...holdings, ...given], options.where);
  if (given.length === 0) return pairWithin(holdings, options.needs === 'counts');
  const areWomen = (side: Holding[]): boolean =>
    side.every((holding) => holdsOnly(holding, 'exposure'));
  // The two files may be given either way round.
  if (
    areWomen(holdings) &&
    !options.values &&
    given.some((holding) => holdsOnly(holding, 'births'))
  )
    return pairWith(given, holdings, options.population);
  const mains = holdings.filter((holding) => !holdsOnly(holding, 'exposure'));
  return pairWith(mains.length > 0 ? mains : holdings, given, options.population);
}

/** The option `where` may name the column of populations, and so rule some of them out. */
function withWantedRows(candidates: Candidate[], where: LoadOptions['where']): Candidate[] {
  const left = where ? candidates.filter(({ main }) => hasRowsWhere(main.slices, where)) : [];
  return left.length > 0 ? left : candidates;
}

function build(
  place: string,
  candidates: readonly Candidate[],
  options: LoadOptions,
  trustShape: boolean,
): Findings & { misfits: InputError[] } {
  const surfaces: Surface[] = [];
  const faults: Fault[] = [];
  const misfits: InputError[] = [];
  let cells = 0;
  for (const candidate of candidates) {
    const { population, main, women = main } = candidate;
    try {
      for (const { fault } of [...main.slices, ...women.slices])
        if (fault) throw new InputError(fault);
      const make = main.dataset.tfrOnly ? assembleTfrs : assemble;
      surfaces.push(make(candidate, options, trustShape));
      cells += surfaces.at(-1)!.rates.length;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      (error instanceof NoSeriesError ? misfits : faults).push(
        Object.assign(error, { population }),
      );
    }
    if (cells > TABLE_LIMITS.values) throw tooLarge(place, TABLE_LIMITS.values, 'cells');
  }
  return { surfaces, faults, misfits };
}

function namingOf(candidate: Candidate): Candidate & Naming {
  return { ...candidate, name: candidate.main.name, hasOwnCode: candidate.main.hasOwnCode };
}

type Tiers = readonly (readonly Candidate[])[];

/** The candidates that have the wanted code or name, in order of preference: the UN's last. */
function tiersOf(place: string, candidates: readonly Candidate[], wanted: string): Tiers {
  const isName = identityOfName(wanted) && !nameOfCode(wanted.trim().toUpperCase());
  const tiers = [false, true].flatMap((isUn) => {
    const among = candidates.filter((each) => isUnCandidate(each) === isUn).map(namingOf);
    const [exact, others] = matchPopulation(among, wanted);
    if (!others) return exact ? [exact] : [];
    // A code says which publisher's series is meant. A name does not, however a file spells it.
    const rivals = others.filter(
      ({ main }) => isName && exact.every((each) => each.main.dataset !== main.dataset),
    );
    return [[...exact, ...rivals], others];
  });
  for (const tier of tiers.slice(0, 1)) {
    const rivals = tier.filter(({ main }) => main.dataset === tier[0].main.dataset);
    if (rivals.length > 1)
      throw new InputError(
        `${quoted(wanted)} could be ${listed(rivals.map(spelt))} in ${place}: give ${option('population')} one of these codes.`,
      );
  }
  return tiers;
}

/** The candidates to try for the wanted population, and the options to build them with. */
function choose(
  { place, isStore }: FileSet,
  candidates: readonly Candidate[],
  wanted: string | undefined,
  options: LoadOptions,
): { tiers: Tiers; options: LoadOptions } {
  if (wanted === undefined) return { tiers: [candidates], options };
  if (isStore) return { tiers: tiersOf(place, candidates, wanted), options };
  // A file that names no population has only its own name, which says nothing of its parts.
  const isNameless = candidates.length === 1 && candidates[0].main.population === undefined;
  const tiers = isNameless ? [] : tiersOf(place, candidates, wanted);
  if (tiers.length > 0) return { tiers, options };
  const part = namedPart(candidates, wanted, options);
  if (part) return { tiers: [[part.candidate]], options: part.options };
  if (!isNameless) return { tiers: [], options };
  requireNoPartLike(candidates[0], wanted);
  return { tiers: [[{ ...candidates[0], population: wanted }]], options };
}

/** Refuses a choice among several populations, before any of them is built. */
function requireOnePopulation(place: string, candidates: readonly Candidate[]): void {
  const codes = new Set(candidates.map(({ population }) => population));
  const inOneFile = candidates.filter(
    ({ main }) => main.dataset === candidates[0].main.dataset,
  ).length;
  if (codes.size === 1 || (inOneFile === 1 && new Set([...codes].map(identity)).size === 1)) return;
  throw new InputError(
    `${place} has ${codes.size} populations: choose one with ${option('population')} (${listed(new Set(candidates.map(namingOf).map((each) => (each.name ? spelt(each) : each.population))), 8)}).`,
  );
}

/** Says how the files of some candidates were read. */
function explainFiles(candidates: readonly Candidate[], { explain }: LoadOptions): void {
  if (!explain) return;
  const datasets = new Set(
    candidates.flatMap(({ main, women = main }) => [main.dataset, women.dataset]),
  );
  for (const { account, notes } of datasets)
    for (const line of [...account, ...[...notes].map((note) => `  ${note}`)]) explain(line);
}

/** The series that some files have, or the refusal of a population that is not in them. */
async function searchAmong(
  files: FileSet,
  datasets: readonly Dataset[],
  options: LoadOptions,
  onlyOne: boolean,
  faults: InputError[],
): Promise<Surface[] | InputError> {
  const { place, inputs, isOneFile } = files;
  const population = options.population && oneLine(options.population);
  const candidates = withWantedRows(await candidatesOf(files, datasets, options), options.where);
  if (isOneFile) explainFiles(candidates, options);
  if (onlyOne && population === undefined) requireOnePopulation(place, candidates);
  const chosen = choose(files, candidates, population, options);
  let misfit: InputError | undefined;
  for (const tier of chosen.tiers) {
    if (!isOneFile) explainFiles(tier, options);
    const ready = options.byOrder
      ? await withLenders(files, datasets, tier, options, faults)
      : tier;
    const built = build(place, ready, chosen.options, isOneFile);
    if (built.surfaces.length > 0) {
      faults.push(...built.faults);
      const offersUn = options.needs !== 'counts' && (options.shape ?? 'RR') === 'RR';
      return built.surfaces.map((each) => (offersUn ? withUnNote(each, candidates) : each));
    }
    if (built.faults.length > 0) throw built.faults[0];
    misfit ??= built.misfits[0];
  }
  if (misfit) throw faults[0] ?? misfit;
  const known = [
    ...candidates.map(namingOf),
    ...inputs.map(({ name }) => ({ population: hfdName(name)?.population })),
  ];
  return unknownPopulation(population ?? '', place, known);
}

/** Tables of TFRs alone are the last resort: of a source with no ages, or without the population. */
async function searchAsTold(
  files: FileSet,
  options: LoadOptions,
  onlyOne: boolean,
): Promise<Findings> {
  const faults: InputError[] = [];
  const byAge = await readUseful(files, options, faults).catch((error: unknown) => {
    if (error instanceof NoTableError || error instanceof NoSeriesError) return error;
    throw error;
  });
  const hasAges = Array.isArray(byAge);
  const first = hasAges ? await searchAmong(files, byAge, options, onlyOne, faults) : byAge;
  if (Array.isArray(first)) return { surfaces: first, faults };
  const tfrs = await readTfrs(files, options, faults);
  // Beside tables by age, one of TFRs that names no population is not given the wanted name.
  const rest = { ...files, isStore: files.isStore || hasAges };
  const last = tfrs.length > 0 ? await searchAmong(rest, tfrs, options, onlyOne, faults) : first;
  if (Array.isArray(last)) return { surfaces: last, faults };
  throw faults[0] ?? (hasAges ? first : last);
}

/**
 * Every series of a source that fits the options. Throws the likeliest reason if there is none.
 * `onlyOne` refuses a choice of several populations.
 */
export async function search(
  files: FileSet,
  options: LoadOptions,
  { onlyOne = false } = {},
): Promise<Findings> {
  try {
    return await searchAsTold(files, options, onlyOne);
  } catch (error) {
    throw await withWorkingHints(error, options, (tried) => searchAsTold(files, tried, false));
  }
}
