// No schedule is quite skew-normal, and with many births the gap dwarfs sampling error. The misfit,
// √share − √(the curve's share), is taken to be a random walk at each age, seen with noise.
import type { Random } from '../../../numerics/random.js';
import { dot, mean } from '../../../numerics/vectors.js';

/** The skew-normal's misfit at the jump-off, and how it has moved. All run over the ages. */
export interface SkewedProcessMisfit {
  /** The lasting part of the misfit. */
  lasting: Float64Array;
  /** Its uncertainty, in units of the noise. */
  uncertainty: number;
  /** Examples of a year's step of the lasting part. */
  steps: Float64Array[];
  /** Examples of a year's noise. */
  noises: Float64Array[];
}

/** Changes over this many years tell the lasting part from the noise. */
const LONG_LAG = 8;
/** Neither part is given less than this share of the variance of a year's change. */
const LEAST_SHARE = 0.03;

type ByYear = readonly (Float64Array | undefined)[];

/** The change from each observed year to the one `lag` observations later, and their mean gap. */
function changes(byYear: ByYear, lag: number): { examples: Float64Array[]; years: number } {
  const seen = byYear.flatMap((values, year) => (values ? [{ values, year }] : []));
  const later = seen.slice(lag);
  return {
    examples: later.map(({ values }, i) => values.map((value, a) => value - seen[i].values[a])),
    years: mean(later.map(({ year }, i) => year - seen[i].year)),
  };
}

function meanSquare(examples: readonly Float64Array[]): number {
  return mean(examples.map((example) => dot(example, example)));
}

function scaledTo(variance: number, examples: readonly Float64Array[]): Float64Array[] {
  const factor = Math.sqrt(variance / (meanSquare(examples) || 1));
  return examples.map((example) => example.map((value) => factor * value));
}

/** Learns from each year's misfit. At least four years must have one, the first among them. */
export function learnMisfit(byYear: ByYear): SkewedProcessMisfit {
  const count = byYear.filter(Boolean).length;
  const short = changes(byYear, 1);
  const long = changes(byYear, Math.min(LONG_LAG, Math.ceil(count / 2)));
  // A change over k years has the variance k·step + 2·noise. The constant allows for no change.
  const shortVariance = meanSquare(short.examples) + 1e-20;
  const least = LEAST_SHARE * shortVariance;
  const growth = (meanSquare(long.examples) - shortVariance) / (long.years - short.years);
  const step = Math.max(least, growth);
  const noise = Math.max(least, (shortVariance - short.years * step) / 2);

  const lasting = Float64Array.from(byYear[0] ?? []);
  let variance = noise;
  for (const misfit of byYear.slice(1)) {
    variance += step;
    if (!misfit) continue;
    const gain = variance / (variance + noise);
    misfit.forEach((value, a) => (lasting[a] += gain * (value - lasting[a])));
    variance *= 1 - gain;
  }
  return {
    lasting,
    uncertainty: Math.sqrt(variance / noise),
    steps: scaledTo(step, long.examples),
    noises: scaledTo(noise, short.examples),
  };
}

/** One future of the misfit. Whole past examples are resampled, so ages move together as they did. */
export class MisfitWalk {
  private readonly lasting: Float64Array;

  constructor(
    private readonly misfit: SkewedProcessMisfit,
    private readonly random: Random,
  ) {
    this.lasting = misfit.lasting.slice();
    this.add(misfit.noises, misfit.uncertainty, this.lasting);
  }

  /** The next year's misfit. */
  next(): Float64Array {
    this.add(this.misfit.steps, 1, this.lasting);
    return this.add(this.misfit.noises, 1, this.lasting.slice());
  }

  private add(examples: readonly Float64Array[], size: number, to: Float64Array): Float64Array {
    const example = examples[this.random.integer(examples.length)];
    const weight = this.random.uniform() < 0.5 ? -size : size;
    for (let a = 0; a < to.length; a++) to[a] += weight * example[a];
    return to;
  }
}
