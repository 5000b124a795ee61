import { formatCsv, type Value } from './csv.js';
import { escapeHtml } from './html.js';

/** One row of a {@link Table}, by column name. */
export type Row = Readonly<Record<string, Value>>;

/** What is printed around a {@link Table}. */
export interface TableOptions {
  /** The line above the table. */
  caption?: string;
  /** Lines under the table: assumptions, credits. */
  notes?: readonly string[];
  /** Lines above the table that the reader must not miss. */
  warnings?: readonly string[];
  /** The columns and their order. By default, every key of the rows. */
  columns?: readonly string[];
  /** Rows shown before the middle is left out. CSV always has them all. Default 40. */
  maxRows?: number;
}

/** Anything that shows as a small table, in a cell and in a terminal alike. */
export abstract class Tabular {
  /** A short account of this object. */
  abstract toTable(): Table;

  /** The table as plain text. */
  toString(): string {
    return this.toTable().toText();
  }
}

Object.defineProperty(Tabular.prototype, Symbol.for('nodejs.util.inspect.custom'), {
  value(this: Tabular): string {
    return this.toString();
  },
});

/** A value as people read it: whole numbers in full, others to about four digits. */
export function formatValue(value: Value): string {
  if (value === undefined || Number.isNaN(value)) return '–';
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'string' || Number.isInteger(value)) return String(value);
  const size = Math.abs(value);
  if (size < 1e-5) return value.toExponential(2);
  if (size >= 1000) return value.toFixed(1);
  return value.toPrecision(size < 0.1 ? 3 : 4);
}

/** Rows of named values, shown as text or HTML and exported as CSV. */
export class Table extends Tabular {
  /** The rows, each with a value for every column. */
  readonly rows: readonly Row[];
  /** The names of the columns, in order. */
  readonly columns: readonly string[];
  /** The line above the table. */
  readonly caption: string;
  /** What a reader should know of the numbers. */
  readonly notes: readonly string[];
  /** What is doubtful about the numbers. */
  readonly warnings: readonly string[];
  private readonly maxRows: number;

  constructor(rows: readonly object[], options: TableOptions = {}) {
    super();
    this.rows = rows as readonly Row[];
    this.columns = options.columns ?? [...new Set(rows.flatMap((row) => Object.keys(row)))];
    this.caption = options.caption ?? '';
    this.notes = options.notes ?? [];
    this.warnings = options.warnings ?? [];
    this.maxRows = options.maxRows ?? 40;
  }

  toTable(): Table {
    return this;
  }

  /** Every row, at full precision. */
  toCsv(): string {
    const rows = this.rows.map((row) => this.columns.map((column) => row[column]));
    return formatCsv(this.columns, rows);
  }

  /** Aligned columns, for a terminal. */
  toText(): string {
    const lines = [this.columns, ...this.shownRows()];
    const numeric = this.numericColumns();
    const widths = this.columns.map((_, i) => Math.max(...lines.map((line) => line[i].length)));
    const body = lines.map((line) =>
      line
        .map((text, i) => (numeric[i] ? text.padStart(widths[i]) : text.padEnd(widths[i])))
        .join('  ')
        .trimEnd(),
    );
    const warnings = this.warnings.map((warning) => `WARNING: ${warning}`);
    return [this.caption, ...warnings, ...body, ...this.notes].filter(Boolean).join('\n');
  }

  /** An HTML fragment, with all text escaped. */
  toHtml(): string {
    const numeric = this.numericColumns();
    const line = (tag: string, texts: readonly string[]): string => {
      const cells = texts.map(
        (text, i) =>
          `<${tag} style="text-align:${numeric[i] ? 'right' : 'left'}">${escapeHtml(text)}</${tag}>`,
      );
      return `<tr>${cells.join('')}</tr>`;
    };
    return [
      '<div class="lexis-table">',
      this.caption && `<p class="caption"><strong>${escapeHtml(this.caption)}</strong></p>`,
      ...this.warnings.map(
        (warning) =>
          `<p class="warning" role="alert" style="border-left:4px solid #d55e00;padding-left:8px"><strong>Warning:</strong> ${escapeHtml(warning)}</p>`,
      ),
      `<div style="overflow-x:auto"><table><thead>${line('th', this.columns)}</thead><tbody>`,
      ...this.shownRows().map((texts) => line('td', texts)),
      '</tbody></table></div>',
      ...this.notes.map((note) => `<p class="note"><small>${escapeHtml(note)}</small></p>`),
      '</div>',
    ].join('');
  }

  private numericColumns(): boolean[] {
    return this.columns.map(
      (column) => !this.rows.some((row) => row[column] !== undefined && !isNumber(row[column])),
    );
  }

  private shownRows(): string[][] {
    const format = (row: Row): string[] => this.columns.map((column) => formatValue(row[column]));
    if (this.rows.length <= this.maxRows) return this.rows.map(format);
    const half = Math.ceil(this.maxRows / 2);
    const gap = this.columns.map(() => '…');
    return [...this.rows.slice(0, half).map(format), gap, ...this.rows.slice(-half).map(format)];
  }
}

function isNumber(value: Value): boolean {
  return typeof value === 'number';
}
