import type { Table } from '../core/table.js';

/** What every kind of forecast prints. */
interface Printout {
  table: Table;
  findings: readonly string[];
  notes: readonly string[];
  /** The scores on held-out years. */
  scores?: Table;
  /** The files that were written. */
  paths: readonly string[];
  warnings: readonly string[];
}

/** The text for the console. The warnings come last, where they are seen. */
export function printout({ table, findings, notes, scores, paths, warnings }: Printout): string {
  const parts = [
    table,
    findings.join('\n'),
    notes.map((note) => `NOTE: ${note}`).join('\n'),
    scores,
    ['Written:', ...paths].join('\n  '),
    warnings.map((warning) => `WARNING: ${warning}`).join('\n'),
  ];
  return parts.filter(Boolean).join('\n\n');
}
