import type { BandedCholesky } from '../../numerics/banded.js';
import { symmetric } from '../../numerics/dense.js';
import type { Random } from '../../numerics/random.js';
import { dot, range } from '../../numerics/vectors.js';
import { CURVES, CURVES_AT_KNOTS, KNOTS, withinKnots } from './ages.js';
import { advance, STATE, type Dynamics } from './filter.js';
import { dynamicsOf, expectation, type Component, type Hierarchy } from './hierarchy.js';

/** One region's posterior, with what all regions share. */
export interface FittedRatio extends Omit<Hierarchy, 'posteriors'> {
  posterior: Component[];
}

/** One region's ratio to the whole, year after year. It holds one path at a time. */
export class RatioPath {
  private readonly posterior: (Component & { factor: BandedCholesky; dynamics: Dynamics })[];
  /** For each age, its place among those from the first knot to the last. */
  private readonly places: Int32Array;
  private readonly ratios = new Float64Array(KNOTS.last - KNOTS.first + 1);
  private readonly state = new Float64Array(STATE);
  /** The typical region's log ratio at each knot. */
  private readonly typical: Float64Array;
  private dynamics: Dynamics;

  constructor({ posterior, hyperparameters, typical }: FittedRatio, ages: readonly number[]) {
    this.posterior = posterior.map((component) => ({
      ...component,
      dynamics: dynamicsOf(hyperparameters, 1, component.volatility),
      factor: symmetric(
        STATE,
        (i, j) => component.covariance[i * STATE + j] + (i === j ? 1e-12 : 0),
      ).cholesky(),
    }));
    this.places = Int32Array.from(ages, (age) => withinKnots(age) - KNOTS.first);
    this.typical = Float64Array.from(range(0, KNOTS.count - 1), (knot) =>
      dot(typical, CURVES_AT_KNOTS.subarray(knot * CURVES)),
    );
    this.dynamics = this.posterior[0].dynamics;
  }

  /** The sd of the shocks to single ages or groups, on the path in hand. */
  get rough(): number {
    return this.dynamics.rough;
  }

  /** Starts a path from a draw of the posterior. */
  start(random: Random): void {
    let rest = random.uniform();
    const { mean, factor, dynamics } =
      this.posterior.find(({ weight }) => (rest -= weight) < 0) ?? this.posterior[0];
    for (let i = 0; i < STATE; i++) this.state[i] = random.normal();
    factor.multiplyLower(this.state);
    for (let i = 0; i < STATE; i++) this.state[i] += mean[i];
    this.dynamics = dynamics;
  }

  /**
   * Moves on by a year, with the `STATE` normal draws from `normals[at]` on. It writes the ratio
   * at each age, times `scale`, into `out`.
   */
  step(normals: Float64Array, at: number, out: Float64Array, scale: number): void {
    const { state, ratios, places, typical } = this;
    const { kept, added } = this.dynamics;
    // Imported constants are slow to read in a loop.
    const curves = CURVES_AT_KNOTS;
    const count = CURVES;
    const { step } = KNOTS;
    advance(state, kept);
    for (let i = 0; i < state.length; i++) state[i] += added[i] * normals[at + i];
    // Between two knots the ratio grows by one factor at each age, which saves most exponentials.
    for (let knot = 0, ratio = scale, before = 0, place = 0; knot < typical.length; knot++) {
      let log = typical[knot] + state[state.length - 1];
      for (let k = 0; k < count; k++) log += curves[knot * count + k] * state[k];
      const growth = Math.exp(knot === 0 ? log : (log - before) / step);
      while (place <= knot * step) ratios[place++] = ratio *= growth;
      before = log;
    }
    for (let age = 0; age < places.length; age++) out[age] = ratios[places[age]];
  }

  /** The path of the posterior mean, with no shocks: age by age within each year. */
  central(horizon: number): Float64Array {
    const width = this.places.length;
    const path = new Float64Array(horizon * width);
    for (let i = 0; i < STATE; i++)
      this.state[i] = expectation(this.posterior, ({ mean }) => mean[i]);
    for (let first = 0; first < path.length; first += width)
      this.step(new Float64Array(STATE), 0, path.subarray(first), 1);
    return path;
  }
}
