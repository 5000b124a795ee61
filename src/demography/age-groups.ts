import { InputError } from '../core/errors.js';
import { Table, Tabular } from '../core/table.js';
import { range } from '../numerics/vectors.js';
import { Estimate, type Marginal } from './estimate.js';
import { Series } from './series.js';

const WIDTH = 5;
/** Ages outside these that the data lack are taken to have no births. */
const FERTILE = { first: 15, last: 49 };

/** The ages of a group, both included. */
export interface AgeGroup {
  /** The youngest age. */
  firstAge: number;
  /** The oldest age. */
  lastAge: number;
}

/** The five-year groups that cover some ages. One is cut short only where fertile ages are lacking. */
export function groupsOver(ages: readonly number[]): AgeGroup[] {
  const [youngest, oldest] = [ages[0], ages[ages.length - 1]];
  return range(Math.floor(youngest / WIDTH), Math.floor(oldest / WIDTH)).map((step) => {
    const [first, last] = [step * WIDTH, step * WIDTH + WIDTH - 1];
    return {
      firstAge: first < FERTILE.first ? first : Math.max(first, youngest),
      lastAge: last > FERTILE.last ? last : Math.min(last, oldest),
    };
  });
}

function groupRate({ firstAge, lastAge }: AgeGroup, total: Estimate): Estimate {
  const width = lastAge - firstAge + 1;
  const { label, index, observed } = total;
  const marginals = total.marginals.map((marginal): Marginal => ({
    mean: marginal.mean / width,
    sd: marginal.sd / width,
    drawMean: (marginal.drawMean ?? marginal.mean) / width,
    quantile: (p) => marginal.quantile(p) / width,
  }));
  const past = observed?.index.map((at, i) => ({ at, value: observed.values[i] / width })) ?? [];
  return new Estimate({
    ...{ measure: 'rate', axis: 'year', detail: `ages ${firstAge}–${lastAge}` },
    ...{ label, index, marginals, observed: new Series('rate', label, past) },
  });
}

/**
 * A forecast by five-year age group. A group's rate is the mean of its single ages' rates, so the
 * rates times the groups' widths add up to the TFR.
 */
export class AgeGroupRates extends Tabular {
  /** The groups, from the youngest. */
  readonly groups: readonly AgeGroup[];
  /** Each group's rate by year, under a name such as `25–29`. `fanChart` draws them together. */
  readonly rates: Readonly<Record<string, Estimate>>;

  /** @internal `totalOf` gives the sum of a group's rates. */
  constructor(groups: readonly AgeGroup[], totalOf: (group: AgeGroup, i: number) => Estimate) {
    super();
    this.groups = groups;
    this.rates = Object.fromEntries(
      groups.map((group, i) => [
        `${group.firstAge}–${group.lastAge}`,
        groupRate(group, totalOf(group, i)),
      ]),
    );
  }

  /** The rate of the group that holds an age, year by year. */
  atAge(age: number): Estimate {
    const i = this.groups.findIndex(({ firstAge, lastAge }) => firstAge <= age && age <= lastAge);
    if (i >= 0) return Object.values(this.rates)[i];
    throw new InputError(
      `No group holds the age ${age}: choose from ${this.groups[0].firstAge} to ${this.groups.at(-1)!.lastAge}.`,
    );
  }

  toTable(): Table {
    const entries = Object.entries(this.rates);
    const [[, { index, label }]] = entries;
    const rows = index.map((year, i) => ({
      year,
      ...Object.fromEntries(entries.map(([name, { marginals }]) => [name, marginals[i].mean])),
    }));
    return new Table(rows, { caption: `Fertility rates by age group: ${label}`, maxRows: 10 });
  }
}
