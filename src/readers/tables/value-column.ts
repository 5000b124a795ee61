import type { AgeLabel, SummaryKind } from '../labels/ages.js';
import type { YearLabel } from '../labels/years.js';
import type { Quantity } from '../options.js';

/** A column of numbers, and what its heading says of them. */
export interface ValueColumn {
  index: number;
  heading: string;
  quantity?: Quantity;
  /** The caller said what the column holds. */
  isNamed?: boolean;
  year?: YearLabel;
  age?: AgeLabel;
  /** The column has no age, but the table's own TFR or total. */
  summary?: SummaryKind;
  population?: string;
  sex?: string;
  /** What tells it from other columns of the same year or age. */
  subheading?: string;
  /** Another column has the women, so this one has not. */
  besideExposure?: boolean;
}
