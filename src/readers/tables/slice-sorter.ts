import { oneLine } from '../../core/text.js';
import { sexNamed } from '../labels/vocabulary.js';
import { TABLE_LIMITS, tooLarge } from '../limits.js';
import { knownIdentity } from '../populations.js';
import { withoutLabel, type Column } from './columns.js';
import { BLOCK, HEADING, SECTION, SERIES, SHEET, type Slice, type Summary } from './slice.js';
import { populationOf, traitsOf, type Table } from './traits.js';
import type { ValueColumn } from './value-column.js';

const LONGEST_NAME = 200;

/** What the rows above a row, and its age label, say of it. */
export interface RowContext {
  section: string;
  block: number;
  series: string;
}

/** Sorts a table's numbers into slices, by the labels of their rows and columns. */
export class SliceSorter {
  readonly all: Slice[] = [];
  /** The columns whose cells pick a slice. */
  readonly #columns: readonly Column[];
  readonly #byRow = new Map<string, Map<string, Slice>>();
  readonly #traits = new Map<string, ReturnType<typeof traitsOf>>();
  readonly #population?: string;
  #cells: string[] = [];
  #context: RowContext = { section: '', block: 1, series: '' };
  #current?: Map<string, Slice>;

  constructor(
    private readonly table: Table,
    private readonly place: string,
  ) {
    const { keys, labels } = table.layout;
    this.#columns = [keys.code, keys.name, ...labels].filter((column) => column !== undefined);
    this.#population = keys.code ? undefined : populationOf(table);
  }

  /** Starts a row. Most have the labels of the row before. */
  enter(cells: string[], { section, block, series }: RowContext): void {
    const context = this.#context;
    let same =
      this.#current !== undefined &&
      section === context.section &&
      block === context.block &&
      series === context.series;
    for (let i = 0; same && i < this.#columns.length; i++) {
      same = cells[this.#columns[i].index] === this.#cells[this.#columns[i].index];
    }
    if (same) return;
    [this.#cells, this.#context] = [cells, { section, block, series }];
    const key = [section, block, series, ...this.#columns.map(({ index }) => cells[index])].join(
      '\n',
    );
    this.#current = this.#byRow.get(key);
    if (!this.#current) this.#byRow.set(key, (this.#current = new Map()));
  }

  /** The slice of a column in the current row. Periods and summaries have slices of their own. */
  of(column: ValueColumn, isPeriod: boolean, summary?: Summary): Slice {
    const heading = this.table.layout.across ? (column.subheading ?? '') : column.heading;
    const key = isPeriod || summary ? `${heading}\n${isPeriod}\n${summary?.label}` : heading;
    let slice = this.#current!.get(key);
    if (!slice) {
      if (this.all.length >= TABLE_LIMITS.series)
        throw tooLarge(this.place, TABLE_LIMITS.series, 'series');
      slice = {
        ...this.#create(column, heading),
        summary,
        periods: isPeriod ? new Map() : undefined,
      };
      this.#current!.set(key, slice);
      this.all.push(slice);
    }
    return slice;
  }

  #create(column: ValueColumn, heading: string): Slice {
    const { layout, sheet } = this.table;
    const text = (from?: Column): string =>
      oneLine((this.#cells[from?.index ?? -1] ?? '').slice(0, LONGEST_NAME));
    const labels = new Map<string, string>();
    if (sheet !== undefined) labels.set(SHEET, sheet);
    for (const label of layout.labels)
      labels.set(label.heading || `#${label.index + 1}`, text(label));
    const { section, block, series } = this.#context;
    labels.set(SECTION, section);
    if (layout.across) labels.set(BLOCK, String(block));
    if (series) labels.set(SERIES, [labels.get(SERIES), series].filter(Boolean).join(' '));
    labels.set(column.sex ? 'sex' : HEADING, heading);
    const key = [heading, ...labels.values()].join('\n');
    if (!this.#traits.has(key)) this.#traits.set(key, traitsOf(this.table, column, labels));

    const written = text(layout.keys.code);
    const code = this.table.publisher === 'Eurostat' ? withoutLabel(written) : written;
    const name = text(layout.keys.name) || written.slice(code.length + 1).trim();
    const place = layout.keys.code
      ? undefined
      : [column.subheading, section.replace(/(?<=\p{L})\d\d?(?:, ?\d\d?)*$/u, '')].find(
          (label) => label && label.length > 2 && !sexNamed(label) && knownIdentity(label),
        );
    return {
      ...this.#traits.get(key)!,
      population:
        column.population ??
        ((code === 'NA' && name ? '' : code) || name || place || this.#population),
      name: name && name !== code ? name : undefined,
      place: this.place,
      headings: layout.headings,
      cells: [],
      values: [],
      lines: [],
      provisionalYears: new Set(),
    };
  }
}
