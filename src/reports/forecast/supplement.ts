import type { Estimate } from '../../demography/estimate.js';
import type { Block } from '../html/page.js';

/** What something that is derived from a forecast, such as its births, adds to the outputs. */
export interface Supplement {
  /** More measures for `period.csv`. */
  period?: readonly Estimate[];
  /** Tables of its own, by file name. Each has the population, the axis and the summary columns. */
  tables?: Partial<Record<'births.csv' | 'childless.csv', Estimate>>;
  /** Sentences for the main findings, in the report and on the console. */
  findings: readonly string[];
  /** What it assumed. Every output repeats these. */
  notes: readonly string[];
  /** What is doubtful in it. */
  warnings: readonly string[];
  /** Its section of the report, from the heading on. */
  blocks(): Block[];
}
