import type { AgeGroup } from '../../demography/split-ages.js';
import type { YearLabel } from '../labels/years.js';
import type { Quantity } from '../options.js';

/** A column of numbers, and what its heading says of them. */
export interface ValueColumn {
  index: number;
  heading: string;
  quantity?: Quantity;
  year?: YearLabel;
  age?: AgeGroup;
  population?: string;
  sex?: string;
  /** What tells it from other columns of the same year or age. */
  subheading?: string;
  /** Another column has the women, so this one has not. */
  besideExposure?: boolean;
}
