// The paper's Metropolis-within-Gibbs sampler, steps 1–4 of its section 5.3.
import { InputError } from '../../../core/errors.js';
import { setting } from '../../../core/option-names.js';
import type { BandedCholesky } from '../../../numerics/banded.js';
import { symmetric } from '../../../numerics/dense.js';
import type { Random } from '../../../numerics/random.js';
import { dot, range, sum } from '../../../numerics/vectors.js';
import { TiltedNormal } from '../../../statistics/distributions/minimax-tilting.js';
import {
  halfNormalWeight,
  type SkewNormal,
} from '../../../statistics/distributions/skew-normal.js';
import { normalAbove } from '../../../statistics/distributions/truncated-normal.js';
import { resolveSettings } from '../../framework/settings.js';
import { momentsOf } from '../curves.js';
import { schema, type SkewedProcessPriors, type SkewedProcessSettings } from '../settings.js';
import { yearLogDensity } from './density.js';
import type { SyntheticMothers } from './mothers.js';
import { smoothProcesses } from './smooth-process.js';

/** The sampler keeps, and draws three times in every iteration, a number for each mother. */
const MAX_MOTHERS = 1_000_000;

/** One year's mothers, one by one. */
interface Year {
  ages: Float64Array;
  /** ȳ = (y − ξ) / ω. */
  standardised: Float64Array;
  /** s̄V₁ of Lemma 1, which is ȳ(α − μ) plus a standard normal error, and lies above −ȳμ. */
  utilities: Float64Array;
  /** The sum of the latent z. */
  latentTotal: number;
}

/** A normal distribution of one year's α − μ. Its mean is `shift / precision`. */
interface Belief {
  precision: number;
  shift: number;
}

/** Throws if there are more mothers than the Gibbs sampler can take. */
export function requireFewMothers(mothers: SyntheticMothers): void {
  const total = sum(mothers.counts.map(sum));
  if (total <= MAX_MOTHERS) return;
  throw new InputError(
    `The Gibbs sampler takes ${MAX_MOTHERS} mothers over all years, but there are ${total}: use fewer, or ${setting('sampler', 'nuts')}.`,
  );
}

/** A draw from the normal distribution with precision LL′ and mean (LL′)⁻¹·shift. */
function drawNormal(factor: BandedCholesky, shift: Float64Array, random: Random): Float64Array {
  return factor.solveUpper(factor.solveLower(shift).map((value) => value + random.normal()));
}

/** One chain of the paper's sampler, whose four steps can be taken one at a time. */
export class SkewedProcessGibbs {
  /** The current ξ, ω and α of each year. */
  readonly curves: SkewNormal[];
  private readonly settings: Required<SkewedProcessSettings>;
  private readonly years: Year[];
  private readonly processes: ReturnType<typeof smoothProcesses>;

  /** The chain starts at each year's normal curve. Priors that are left out are the paper's. */
  constructor(
    private readonly mothers: SyntheticMothers,
    private readonly random: Random,
    options: Partial<SkewedProcessPriors & { blockSize: number }> = {},
  ) {
    requireFewMothers(mothers);
    this.settings = resolveSettings(schema, options);
    this.processes = smoothProcesses(mothers.counts.length, this.settings);
    this.curves = mothers.counts.map((counts) => {
      const { mean, variance } = momentsOf(mothers.ages, counts);
      return { location: mean, scale: Math.sqrt(variance), skewness: 0 };
    });
    this.years = mothers.counts.map((counts) => {
      const ages = new Float64Array(mothers.ages.flatMap((age, i) => Array(counts[i]).fill(age)));
      return { ages, standardised: ages.slice(), utilities: ages.slice(), latentTotal: 0 };
    });
  }

  /** Steps 1 to 4. The last two integrate z out, so step 1 must come before each step 2. */
  iterate(): void {
    this.updateLatent();
    this.updateLocation();
    this.updateScale();
    this.updateSkewness();
  }

  /** Step 1: each mother's half-normal z. */
  updateLatent(): void {
    this.years.forEach((year, t) => {
      const { location, scale, skewness } = this.curves[t];
      // In units of its sd, √(1 − δ²), z is a normal with mean αȳ that is kept above 0.
      let total = 0;
      for (let i = 0; i < year.ages.length; i++) {
        const centre = (skewness * (year.ages[i] - location)) / scale;
        total += centre + normalAbove(-centre, this.random);
      }
      year.latentTotal = total / Math.hypot(1, skewness);
    });
  }

  /** Step 2: every year's ξ, from their normal conditional given z. */
  updateLocation(): void {
    const prior = this.processes.location;
    const precisions = new Float64Array(prior.size);
    const shifts = new Float64Array(prior.size);
    this.years.forEach(({ ages, latentTotal }, t) => {
      const { scale, skewness } = this.curves[t];
      const delta = halfNormalWeight(skewness);
      const precision = 1 / (scale * scale * (1 - delta * delta));
      precisions[t] = precision * ages.length;
      shifts[t] = precision * (sum(ages) - scale * delta * latentTotal - ages.length * prior.mean);
    });
    const draw = drawNormal(prior.updated(precisions), shifts, this.random);
    this.curves.forEach((curve, t) => (curve.location = prior.mean + draw[t]));
  }

  /** Step 3: each year's ω, by a Metropolis step on its logarithm. */
  updateScale(): void {
    const { mothers, settings, random } = this;
    const slopes = new Float64Array(3);
    this.curves.forEach((curve, t) => {
      const height = (scale: number): number =>
        yearLogDensity(mothers.ages, mothers.counts[t], { ...curve, scale }, settings, slopes);
      const conditionalSd = 1 / Math.sqrt(2 * this.years[t].ages.length + 4 * settings.scaleShape);
      const proposal = curve.scale * Math.exp(2.4 * conditionalSd * random.normal());
      if (Math.log(random.uniform()) < height(proposal) - height(curve.scale)) {
        curve.scale = proposal;
      }
    });
  }

  /**
   * Step 4: every year's α, from their unified skew-normal conditional. By Woodbury's identity,
   * Lemma 1's α − μ is normal with covariance P = (Σ⁻¹ + Ȳ′Ȳ)⁻¹ and mean PȲ′s̄V₁, so no matrix
   * larger than the years or a block is formed.
   */
  updateSkewness(): void {
    const prior = this.processes.skewness;
    const squares = new Float64Array(prior.size);
    const products = new Float64Array(prior.size);
    this.years.forEach((year, t) => {
      this.redrawUtilities(year, this.curves[t]);
      squares[t] = dot(year.standardised, year.standardised);
      products[t] = dot(year.standardised, year.utilities);
    });
    const factor = prior.updated(squares);
    const covariance = factor.inverseInBand();
    this.years.forEach((year, t) => {
      const precision = 1 / covariance.get(t, t);
      const belief = { precision, shift: precision * covariance.multiply(products)[t] };
      if (this.settings.blockSize === 1) this.sweepSingly(year, belief);
      else this.sweepBlocks(year, belief);
      products[t] = dot(year.standardised, year.utilities);
    });
    const draw = drawNormal(factor, products, this.random);
    this.curves.forEach((curve, t) => (curve.skewness = prior.mean + draw[t]));
  }

  /** ξ and ω have changed V₁'s distribution. Given the current α, its entries are independent. */
  private redrawUtilities(year: Year, { location, scale, skewness }: SkewNormal): void {
    const { ages, standardised, utilities } = year;
    const departure = skewness - this.settings.skewnessMean;
    for (let i = 0; i < ages.length; i++) {
      const y = (ages[i] - location) / scale;
      standardised[i] = y;
      utilities[i] = y * departure + normalAbove(-y * skewness, this.random);
    }
  }

  /** Draws each entry given all the others, with α integrated out. */
  private sweepSingly({ standardised, utilities }: Year, { precision, shift }: Belief): void {
    const { skewnessMean } = this.settings;
    for (let i = 0; i < utilities.length; i++) {
      const y = standardised[i];
      const othersShift = shift - y * utilities[i];
      const othersVariance = 1 / (precision - y * y);
      const centre = y * othersShift * othersVariance;
      const sd = Math.sqrt(precision * othersVariance);
      utilities[i] = centre + sd * normalAbove((-y * skewnessMean - centre) / sd, this.random);
      shift = othersShift + y * utilities[i];
    }
  }

  /** The same for blocks, whose covariance given the others is the identity plus rank one. */
  private sweepBlocks({ standardised, utilities }: Year, { precision, shift }: Belief): void {
    const { blockSize, skewnessMean } = this.settings;
    for (let start = 0; start < utilities.length; start += blockSize) {
      const y = standardised.subarray(start, start + blockSize);
      const block = utilities.subarray(start, start + blockSize);
      const othersShift = shift - dot(y, block);
      const othersVariance = 1 / (precision - dot(y, y));
      const othersMean = othersShift * othersVariance;
      const entries = range(0, y.length - 1);
      const covariance = symmetric(y.length);
      covariance.addOuter(entries, y, othersVariance);
      for (const i of entries) covariance.add(i, i, 1);
      const lower = y.map((value) => -value * (skewnessMean + othersMean));
      const errors = new TiltedNormal(covariance, lower).draw(this.random);
      for (const i of entries) block[i] = y[i] * othersMean + errors[i];
      shift = othersShift + dot(y, block);
    }
  }
}
