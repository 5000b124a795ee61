// From a file's bytes to its numbers: bytes → grids → layout → slices.
import { listed, quoted } from '../../core/text.js';
import type { Input } from '../files/inputs.js';
import { openContainer } from '../grids/container.js';
import { textGrids } from '../grids/delimited.js';
import { isFilled, withLabelsApart, type Grid } from '../grids/grid.js';
import { NoTableError } from '../messages.js';
import type { LoadOptions } from '../options.js';
import { findLayout } from './header.js';
import type { Layout } from './layout.js';
import { readRecords, type ReadingRecord } from './records.js';
import type { Slice } from './slice.js';
import { tfrSlices } from './tfr-columns.js';
import { publisherOf, releaseOf, tellingAgeOf, type Publisher } from './traits.js';

/** All that one file holds. */
export interface Dataset extends ReadingRecord {
  input: Input;
  /** The name of a set of yearly files, without its year. */
  stem?: string;
  digest: string;
  publisher?: Publisher;
  release?: string;
  /** The file says that its numbers are made up. */
  simulated: boolean;
  /** Its numbers are TFRs, with no ages. */
  tfrOnly?: boolean;
  /** It is made from the UN's TFRs and their shares by age. */
  isUnPair?: boolean;
  slices: Slice[];
  /** The file's own TFRs and totals, by population. */
  summaries: Map<string | undefined, Slice[]>;
}

/** The ways to read a grid. One with a single column may be CSV that was pasted into it. */
function* readingsOf(name: string, grids: Iterable<Grid>): Generator<Grid> {
  for (const grid of grids) {
    yield withLabelsApart(grid);
    if (grid.head.length < 2 || grid.head.some(({ cells }) => cells.filter(isFilled).length > 1))
      continue;
    const lines: string[] = [];
    grid.each((cells, line) => (lines[line - 1] = cells.join('')));
    for (const inner of textGrids(name, lines.join('\n'))) yield { ...inner, sheet: grid.sheet };
  }
}

function firstLayout(
  place: string,
  grids: Iterable<Grid>,
  options: LoadOptions,
  ofTfrs: boolean,
): [Grid, Layout] {
  let failure: unknown;
  for (const grid of readingsOf(place, grids)) {
    try {
      return [grid, findLayout(place, grid, options, ofTfrs)];
    } catch (error) {
      if (!(error instanceof NoTableError)) throw error;
      failure ??= error;
    }
  }
  throw failure;
}

function addTable(
  dataset: Dataset,
  place: string,
  grids: Iterable<Grid>,
  options: LoadOptions,
): void {
  const file = dataset.input.name;
  const [grid, layout] = firstLayout(place, grids, options, !!dataset.tfrOnly);
  const publisher = publisherOf(file, layout);
  const folder = /(?:^|[/\\])(\d{4})$/.exec(dataset.input.folder)?.[1] ?? '';
  const table = {
    file,
    folder,
    sheet: grid.sheet,
    layout,
    publisher,
    tellingAge: tellingAgeOf(layout),
  };
  const all = readRecords(table, grid, place, options, dataset);
  const numbers = all.filter(({ summary }) => !summary);
  const slices = dataset.tfrOnly ? tfrSlices(numbers, layout.title, file) : numbers;
  if (slices.length === 0)
    throw new NoTableError(
      `${place} has no numbers by year and age: check that the table is complete.`,
    );
  dataset.slices = dataset.slices.concat(slices);
  for (const slice of all.filter(({ summary }) => summary)) {
    dataset.summaries.set(slice.population, [
      ...(dataset.summaries.get(slice.population) ?? []),
      slice,
    ]);
  }

  dataset.publisher ??= publisher;
  dataset.release ??= releaseOf(layout);
  dataset.simulated ||= layout.title.some((line) => /^\W*simulated\b/i.test(line));
}

function addSheets(dataset: Dataset, grids: readonly Grid[], options: LoadOptions): void {
  const { name } = dataset.input;
  const failures: NoTableError[] = [];
  // The largest sheet comes first, since its fault is the one to report.
  for (const grid of grids.toSorted((a, b) => b.head.length - a.head.length)) {
    try {
      addTable(
        dataset,
        grids.length > 1 ? `${name}, sheet ${quoted(grid.sheet!)}` : name,
        [grid],
        options,
      );
    } catch (error) {
      if (!(error instanceof NoTableError)) throw error;
      failures.push(error);
      dataset.account.push(`Left out: ${error.message}`);
    }
  }
  if (dataset.slices.length === 0)
    throw failures[0] ?? new NoTableError(`${name} has no sheets: save it again.`);
  const used = new Set(dataset.slices.map(({ labels }) => labels.get('sheet')!));
  if (grids.length > 1) dataset.notes.add(`Sheets with a table: ${listed(used)}.`);
}

/** Reads a file in any of the formats: its tables by age or, with `tfrOnly`, those of TFRs alone. */
export async function readDataset(
  input: Input,
  options: LoadOptions = {},
  tfrOnly = false,
): Promise<Dataset> {
  const { name } = input;
  const { bytes, digest } = await input.read();
  const container = await openContainer(name, bytes, options);
  const notes = new Set(container.notes);
  const dataset: Dataset = {
    input,
    digest,
    simulated: false,
    tfrOnly,
    slices: [],
    summaries: new Map(),
    notes,
    account: [],
  };
  try {
    if ('sheets' in container) addSheets(dataset, container.sheets, options);
    else addTable(dataset, name, container.candidates, options);
  } catch (error) {
    // How far the reading came is most wanted when it fails.
    for (const line of dataset.account) options.explain?.(line);
    throw error;
  }
  return dataset;
}
