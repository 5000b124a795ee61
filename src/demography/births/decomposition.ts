// Das Gupta's decomposition of births = women × Σ (share of the women at an age × its rate).
import { Table, Tabular } from '../../core/table.js';
import { dot, sum } from '../../numerics/vectors.js';
import type { Mothers } from './past.js';

/** The change in births between two years, in three parts that add up to it. */
export class BirthsChange extends Tabular {
  /** The births of the second year less those of the first. */
  readonly total: number;
  /** The part that is due to the number of women. */
  readonly women: number;
  /** The part that is due to how the women are spread over the ages. */
  readonly ages: number;
  /** The part that is due to the rates. */
  readonly fertility: number;

  /** @internal */
  constructor(
    /** The population, as titles name it. */
    readonly label: string,
    /** The first year. */
    readonly from: number,
    /** The second year. */
    readonly to: number,
    before: Mothers,
    after: Mothers,
  ) {
    super();
    const factors = [before, after].map(({ women, births }, i) => {
      const size = sum(women);
      // An age without women has no rate of its own, and takes that of the other year.
      const other = i === 0 ? after : before;
      const rates = women.map((count, age) =>
        count > 0 ? births[age] / count : other.births[age] / other.women[age] || 0,
      );
      return { size, shares: women.map((count) => count / size), rates };
    });
    const births = (size: number, shares: number, rates: number): number =>
      factors[size].size * dot(factors[shares].shares, factors[rates].rates);
    this.women = effectOf(births);
    this.ages = effectOf((own, a, b) => births(a, own, b));
    this.fertility = effectOf((own, a, b) => births(a, b, own));
    this.total = births(1, 1, 1) - births(0, 0, 0);
  }

  toTable(): Table {
    const parts = {
      'the number of women': this.women,
      'their ages': this.ages,
      'their fertility': this.fertility,
      'all three': this.total,
    };
    const rows = Object.entries(parts).map(([cause, births]) => ({
      'due to': cause,
      // Adding zero turns −0 into 0.
      births: Math.round(births) + 0,
    }));
    return new Table(rows, {
      caption: `Change in births from ${this.from} to ${this.to}: ${this.label}`,
    });
  }
}

/**
 * The effect of one factor's change, averaged over the six orders in which three can change.
 * `births` takes each factor from the first year (0) or the second (1), that one's first.
 */
function effectOf(births: (own: number, a: number, b: number) => number): number {
  const given = (a: number, b: number): number => births(1, a, b) - births(0, a, b);
  return (given(0, 0) + given(1, 1)) / 3 + (given(0, 1) + given(1, 0)) / 6;
}
