// Leaves out what a file holds beside one series of observed fertility.
import { InputError } from '../../core/errors.js';
import { wppRevision } from '../files/wpp-names.js';
import { yearRuns } from '../messages.js';
import type { LoadOptions } from '../options.js';
import { ageOfCell, BLOCK, yearOfCell, type Slice } from '../tables/slice.js';
import type { Holding } from './layers.js';
import { lookalikeOf } from './lookalikes.js';
import { applyWhere, filtered, withOneShape } from './select.js';

/** What a reader should know of how a surface was made, and what should make one wary of it. */
export interface Remarks {
  notes: Set<string>;
  warnings: Set<string>;
}

/** The revision of the World Population Prospects that is assumed where the file's name gives none. */
const LATEST_WPP = 2024;

/** Leaves out what a publisher puts beside its observed single ages. */
function withoutExtras({ dataset, slices }: Holding, notes: Set<string>): readonly Slice[] {
  if (dataset.publisher === 'Eurostat') {
    // Their rates are per year of age, and many years lack them.
    const inner = slices.map((slice) =>
      filtered(slice, (cell) =>
        [ageOfCell(cell)].every(({ from, to }) => from === to || (to >= 15 && from <= 49)),
      ),
    );
    if (inner.some((slice, i) => slice !== slices[i] && slice.quantity !== 'exposure'))
      notes.add('The groups under 15 and over 49 were left out.');
    return inner;
  }
  if (dataset.publisher !== 'WPP') return slices;
  const revision = wppRevision(dataset.input.name) ?? (Number(dataset.release) || LATEST_WPP);
  if (!dataset.tfrOnly) notes.add(`Projections, from ${revision} on, were left out.`);
  const variant = (slice: Slice): string =>
    slice.labels.get('Variant') ?? slice.labels.get('variant') ?? '';
  const central = slices.filter((slice) => /^(?:medium|estimates)$/i.test(variant(slice)));
  return (central.length > 0 ? central : slices).map((slice) =>
    filtered(slice, (cell) => yearOfCell(cell) < revision + (slice.countedAt === 'start' ? 1 : 0)),
  );
}

/** Periods of several years are used only where there are no single years. */
function withOneKindOfYear(slices: readonly Slice[], notes: Set<string>): readonly Slice[] {
  const yearly = slices.filter(({ periods }) => !periods);
  if (yearly.length === 0 || yearly.length === slices.length) return slices;
  const starts = slices.flatMap(({ periods }) => [...(periods?.keys() ?? [])]);
  notes.add(`Periods of several years were left out: those from ${yearRuns(starts)}.`);
  return yearly;
}

/** Shares and running totals are left out, and refused if the file has nothing else. */
function withoutLookalikes(slices: readonly Slice[], notes: Set<string>): readonly Slice[] {
  const kinds = slices.map(lookalikeOf);
  const first = kinds.findIndex(Boolean);
  if (first < 0) return slices;
  const kept = slices.filter((_, i) => !kinds[i]);
  const what = `${kinds[first]} (from line ${slices[first].lines[0]})`;
  if (kept.every(({ quantity }) => quantity === 'exposure')) {
    throw new InputError(
      `${slices[first].place} holds ${what}, and not rates or births: give a table of one of those.`,
    );
  }
  notes.add(`The file's ${what} were left out.`);
  return kept;
}

/** The title and the header speak for the first block. A later one that repeats its cells has no name. */
function withoutLaterBlocks(slices: readonly Slice[], warnings: Set<string>): readonly Slice[] {
  if (new Set(slices.map(({ labels }) => labels.get(BLOCK))).size < 2) return slices;
  const cellsBySeries = new Map<string, Set<number>>();
  return slices.filter(({ labels, cells, values, lines }) => {
    const series = JSON.stringify([...labels].filter(([heading]) => heading !== BLOCK));
    const taken = cellsBySeries.get(series) ?? new Set();
    const own = cells.filter((_, i) => values[i] > 0);
    if (own.some((cell) => taken.has(cell))) {
      warnings.add(
        `The table starts again on line ${lines[0]}, with no title of its own. Only the first block was read.`,
      );
      return false;
    }
    cellsBySeries.set(series, new Set([...taken, ...own]));
    return true;
  });
}

/** The slices of a holding that the options leave. */
export function chosenSlices(
  holding: Holding,
  options: LoadOptions,
  { notes, warnings }: Remarks,
): readonly Slice[] {
  const asked = applyWhere(withoutExtras(holding, notes), options.where).filter(
    ({ cells }) => cells.length > 0,
  );
  const yearly = withOneKindOfYear(withOneShape(asked, options.shape), notes);
  return withoutLaterBlocks(withoutLookalikes(yearly, notes), warnings);
}
