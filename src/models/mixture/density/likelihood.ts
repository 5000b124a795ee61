// The whole likelihood with its derivatives, by the WebAssembly of ../kernel/likelihood.ts.

import { midAge } from '../../../demography/shape.js';
import type { BandedMatrix } from '../../../numerics/banded.js';
import { range, sum } from '../../../numerics/vectors.js';
import { AGES, BIRTHS_FLOOR, GROUPS, observedCells, partsOf, type Cells } from './cells.js';
import { BASIS, COEFFICIENTS, LOG_EXCESS_LIMIT, logExcess, SaturatedSum } from './dispersion.js';
import { KERNEL_BASE64 } from './kernel.generated.js';
import { countTerm } from './negative-binomial.js';
import {
  MIXTURE_FAMILIES,
  ORIGIN,
  startsAfterOrigin,
  WALKS,
  type MixtureFamilies,
} from './schedule.js';

type KernelArray = 'parameters' | 'gradient' | 'information' | 'dispersion' | 'byDispersion';

interface Kernel extends Record<KernelArray, { value: number }> {
  memory: { buffer: ArrayBuffer };
  reserve(cohorts: number): void;
  setYearsSinceOrigin(age: number, x: number): void;
  setExposure(cohort: number, age: number, exposure: number, floor: number): void;
  setBirths(cohort: number, group: number, births: number): void;
  evaluate(young: number, old: number, withInformation: boolean): number;
}

let compiled: WebAssembly.Module | undefined;

function kernelFor(cells: Cells): Kernel {
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(KERNEL_BASE64), (c) => c.charCodeAt(0)));
  const kernel = new WebAssembly.Instance(compiled).exports as unknown as Kernel;
  kernel.reserve(cells.cohortCount);
  // A density is 0 at the origin, which no exposure at any other age imitates.
  for (let age = 0; age < AGES; age++) {
    kernel.setYearsSinceOrigin(age, midAge(cells.shape, ORIGIN + age) - ORIGIN || 1);
  }
  for (const cell of observedCells(cells)) {
    const cohort = Math.floor(cell / GROUPS);
    kernel.setBirths(cohort, cell % GROUPS, cells.births[cell]);
    for (const part of partsOf(cells, cell)) {
      const exposure = part.midAge > ORIGIN ? part.exposure : 0;
      kernel.setExposure(cohort, part.age - ORIGIN, exposure, BIRTHS_FLOOR);
    }
  }
  return kernel;
}

/** The step in Bβ of the difference that gives the curvature in φ. */
const CURVATURE_STEP = 0.01;

/** The log likelihood of a vector that holds six parameters a cohort, and then β. */
export class Likelihood {
  private readonly kernel: Kernel;
  private readonly arrays: Record<KernelArray, Float64Array>;
  private readonly young: number;
  private readonly old: number;
  private readonly betaStart: number;
  private readonly countTerms: number;
  /** By age group. The two groups of several ages have no cells here: the kernel does theirs. */
  private readonly saturatedSums: SaturatedSum[];
  private readonly byLogExcess = new Float64Array(GROUPS);

  constructor(cells: Cells, families: MixtureFamilies) {
    const kernel = (this.kernel = kernelFor(cells));
    const view = (name: KernelArray, length: number): Float64Array =>
      new Float64Array(kernel.memory.buffer, kernel[name].value, length);
    this.betaStart = cells.cohortCount * WALKS;
    this.arrays = {
      parameters: view('parameters', 2 * Math.ceil(cells.cohortCount / 2) * WALKS),
      gradient: view('gradient', this.betaStart),
      information: view('information', this.betaStart * WALKS),
      dispersion: view('dispersion', 2 * GROUPS),
      byDispersion: view('byDispersion', 2 * GROUPS),
    };
    this.young = MIXTURE_FAMILIES.indexOf(families.young);
    this.old = MIXTURE_FAMILIES.indexOf(families.old);
    const observed = observedCells(cells);
    this.countTerms = sum(observed.map((cell) => countTerm(cells.births[cell])));
    this.saturatedSums = range(0, GROUPS - 1).map((group) => {
      const isSingle = group > 0 && group < GROUPS - 1;
      const own = observed.filter((cell) => isSingle && cell % GROUPS === group);
      return new SaturatedSum(own.map((cell) => cells.births[cell]));
    });
  }

  /** The log likelihood, or −∞ where it is undefined. Its gradient is written to `gradient`. */
  evaluate(values: Float64Array, gradient: Float64Array): number {
    const { betaStart, byLogExcess } = this;
    const total = this.run(values, 0, false);
    gradient.set(this.arrays.gradient);
    for (let k = 0; k < COEFFICIENTS; k++) {
      let slope = 0;
      for (let g = 0; g < GROUPS; g++) slope += BASIS[g * COEFFICIENTS + k] * byLogExcess[g];
      gradient[betaStart + k] = slope;
    }
    return Number.isFinite(total + gradient[betaStart]) ? total : -Infinity;
  }

  /**
   * Adds the curvature to `matrix`: each cohort's Fisher information, and for β the observed one,
   * where that is positive. Entry (i, j) is multiplied by `slopes[i]·slopes[j]`.
   */
  addInformation(values: Float64Array, slopes: Float64Array, matrix: BandedMatrix): void {
    const { betaStart, byLogExcess } = this;
    this.run(values, CURVATURE_STEP, false);
    const further = byLogExcess.slice();
    this.run(values, 0, true);
    const { information } = this.arrays;
    for (let i = 0; i < betaStart; i++) {
      const first = i - (i % WALKS);
      for (let j = first; j <= i; j++) {
        matrix.add(i, j, slopes[i] * slopes[j] * information[i * WALKS + j - first]);
      }
    }
    const places = range(betaStart, betaStart + COEFFICIENTS - 1);
    for (let group = 0; group < GROUPS; group++) {
      const curvature = (byLogExcess[group] - further[group]) / CURVATURE_STEP;
      const row = BASIS.subarray(group * COEFFICIENTS, (group + 1) * COEFFICIENTS);
      if (curvature > 0) matrix.addOuter(places, row, curvature);
    }
  }

  /** Runs the kernel with `shift` added to Bβ, and fills `byLogExcess`. */
  private run(values: Float64Array, shift: number, withInformation: boolean): number {
    const { betaStart, byLogExcess, saturatedSums } = this;
    const { parameters, dispersion, byDispersion } = this.arrays;
    for (let start = 0; start < betaStart; start += WALKS) {
      if (!startsAfterOrigin(values, start)) return -Infinity;
    }
    for (let i = 0; i < betaStart; i++) parameters[i] = values[i];
    for (let i = betaStart; i < parameters.length; i++) parameters[i] = values[i - WALKS];
    let total = this.countTerms;
    for (let group = 0; group < GROUPS; group++) {
      const eta = logExcess(group, values, betaStart) + shift;
      if (!(Math.abs(eta) < LOG_EXCESS_LIMIT)) return -Infinity;
      dispersion[2 * group] = dispersion[2 * group + 1] = 1 + Math.exp(eta);
      total += saturatedSums[group].at(eta);
    }
    total += this.kernel.evaluate(this.young, this.old, withInformation);
    for (let group = 0; group < GROUPS; group++) {
      const byPhi = byDispersion[2 * group] + byDispersion[2 * group + 1];
      byLogExcess[group] = byPhi * (dispersion[2 * group] - 1) + saturatedSums[group].slope;
    }
    return total;
  }
}
