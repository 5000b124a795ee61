import { InputError, requireWhole } from '../../core/errors.js';
import type { WorkOptions } from '../../core/executor.js';
import { LIMITS } from '../../core/limits.js';
import type { Store } from '../../core/store.js';
import { Table, type Row } from '../../core/table.js';
import { chosenStore, withWork } from '../../core/work.js';
import { marginalOfDraws, summarise } from '../../demography/estimate.js';
import type { Forecast } from '../../demography/forecast.js';
import { midAge } from '../../demography/shape.js';
import type { Surface } from '../../demography/surface.js';
import { Loo, type LooPoint } from '../../mcmc/loo.js';
import { Posterior } from '../../mcmc/posterior.js';
import { Random, STREAMS } from '../../numerics/random.js';
import { logistic } from '../../numerics/special.js';
import { range, sum } from '../../numerics/vectors.js';
import {
  Fit,
  type ForecastOptions,
  type Projection,
  type ProjectionRequest,
} from '../framework/fit.js';
import { remembered } from '../framework/remembered.js';
import type { SettingValue } from '../framework/settings.js';
import { Pointwise } from './density/cell-likelihood.js';
import { cellsOf, FIRST_GROUP, GROUPS, observedCells, partsOf } from './density/cells.js';
import { dispersionOf } from './density/dispersion.js';
import type { Problem } from './density/log-posterior.js';
import { drawNegativeBinomial } from './density/negative-binomial.js';
import { DEFAULT_PRIORS } from './density/priors.js';
import { scheduleOf, WALKS } from './density/schedule.js';
import { spacedDraws } from './draws.js';
import { importanceLoo, refitted } from './loo.js';
import { continuedWalks, Projector } from './projection.js';
import type { MixtureMode } from './sampler/modes.js';
import type { Sampled } from './sampler/rounds.js';
import type { MixtureSettings } from './settings.js';

/** Options of {@link MixtureFit.forecast}. */
export interface MixtureForecastOptions extends ForecastOptions {
  /** Whether births are drawn, as they will be observed. Default true. False gives the curves. */
  predictive?: boolean;
}

/** Options of {@link MixtureFit.loo}. */
export interface MixtureLooOptions extends WorkOptions {
  /** The most fits that may be run to replace unreliable points. Default 3, as in the paper. */
  refits?: number;
  /** Reuse the result for the same draws and refits. `true` is the user's cache. */
  cache?: boolean | Store;
}

/** One cohort's rates beside those of data simulated from the fit. */
export interface MixtureReplicates {
  /** 14 stands for all ages up to it, and 49 for all from it on. */
  ages: number[];
  /** The observed rate at each age. */
  observed: number[];
  /** One set of rates for each draw. */
  replicates: number[][];
}

/** Draws behind the tables and the predictive checks. */
const SHOWN_DRAWS = 1000;
const LOO_DRAWS = 2000;

const PRIOR_NOTE =
  'This forecast is drawn from the prior alone (priorOnly), and has learnt nothing from the births.';

/** What the paper's Figure 3 shows, from a cohort's six parameters. */
const QUANTITIES: Record<string, (own: Float64Array) => number> = {
  level: (own) => own[0],
  weight: (own) => logistic(own[1]),
  location_young: (own) => (own[2] - own[3]) / 2,
  location_old: (own) => (own[2] + own[3]) / 2,
  spread_young: (own) => own[4],
  spread_old: (own) => own[5],
};

/** The posterior that some settings ask for. */
export function problemOf(surface: Surface, { axis, ...form }: MixtureSettings): Problem {
  return { ...form, cells: cellsOf(surface, axis) };
}

const summaryOf = (draws: number[]): Row => ({ ...summarise(marginalOfDraws(draws)) });

/** A fitted mixture. Along periods, its methods take a year wherever they name a cohort. */
export class MixtureFit extends Fit<MixtureSettings, unknown> {
  private readonly sampled = this.state as Sampled;
  private readonly problem = problemOf(this.surface, this.settings);

  override get posterior(): Posterior {
    return new Posterior(this.sampled.posterior);
  }

  /** The cohorts that were estimated. */
  get cohorts(): number[] {
    const { firstCohort, cohortCount } = this.problem.cells;
    return range(firstCohort, firstCohort + cohortCount - 1);
  }

  /** The modes that the chains settled in when they first disagreed. One, if they never did. */
  get modes(): MixtureMode[] {
    const chains = range(1, this.sampled.posterior.chains.length);
    return this.sampled.disagreements[0] ?? [{ chains, chosen: true }];
  }

  /** Draws future surfaces. The same options give the same forecast. */
  override forecast(options: MixtureForecastOptions = {}): Forecast {
    return this.forecastWith(options, (request) => this.project(request, options.predictive));
  }

  /**
   * The summary, cohort by cohort, of each `quantity`: `level`, `weight`, `location_young`,
   * `location_old`, `spread_young` and `spread_old`. The walks go on for `horizon` more cohorts.
   */
  paths({ horizon = 0 }: { horizon?: number } = {}): Table {
    const { cohorts } = this;
    const last = cohorts[cohorts.length - 1] + requireWhole('horizon', horizon, 0, LIMITS.horizon);
    const paths = this.shownPaths(last);
    const key = this.settings.axis === 'cohort' ? 'cohort' : 'year';
    const rows = Object.entries(QUANTITIES).flatMap(([quantity, of]) =>
      range(cohorts[0], last).map((cohort, i) => ({
        quantity,
        [key]: cohort,
        ...summaryOf(paths.map((path) => of(path.subarray(i * WALKS)))),
      })),
    );
    return this.tableOf(rows, `Parameters by ${key}`);
  }

  /** The summary, age by age, of each `component` of a cohort's rates: `young`, `old` and `total`. */
  components(cohort: number): Table {
    const start = this.indexOf(cohort, LIMITS.horizon) * WALKS;
    const schedules = this.shownPaths(cohort).map((path) => scheduleOf(this.problem, path, start));
    const { ages, shape } = this.surface;
    const rows = (['young', 'old', 'total'] as const).flatMap((component) =>
      ages.map((age) => ({
        component,
        age,
        ...summaryOf(schedules.map((schedule) => schedule[component](midAge(shape, age)))),
      })),
    );
    return this.tableOf(rows, `Components of ${cohort}`);
  }

  /** The summary of φ by age. A cell's births vary by 1/√φ beyond the Poisson's share. */
  dispersion(): Table {
    const draws = spacedDraws(this.posterior, SHOWN_DRAWS);
    const start = this.problem.cells.cohortCount * WALKS;
    const rows = range(0, GROUPS - 1).map((group) => ({
      age: FIRST_GROUP + group,
      ...summaryOf(draws.map((draw) => dispersionOf(group, draw, start))),
    }));
    return this.tableOf(rows, 'Dispersion φ');
  }

  /** A cohort's observed rates and their posterior predictive draws, for `predictiveChart`. */
  replicate(cohort: number): MixtureReplicates {
    const { cells } = this.problem;
    const index = this.indexOf(cohort, 0);
    const own = observedCells(cells).filter((cell) => Math.floor(cell / GROUPS) === index);
    const women = own.map((cell) => sum(partsOf(cells, cell).map((part) => part.exposure)));
    const draws = spacedDraws(this.posterior, SHOWN_DRAWS);
    const pointwise = new Pointwise(cells, this.problem, draws);
    const distributions = own.map((cell) => pointwise.distributions(cell));
    const random = new Random(this.seed, STREAMS.mixtureTables, index);
    return {
      ages: own.map((cell) => FIRST_GROUP + (cell % GROUPS)),
      observed: own.map((cell, i) => cells.births[cell] / women[i]),
      replicates: draws.map((_, draw) =>
        distributions.map(
          ({ means, phis }, i) => drawNegativeBinomial(means[draw], phis[draw], random) / women[i],
        ),
      ),
    };
  }

  /**
   * PSIS-LOO over the observed cells, cohort by cohort and then by age. Cells with Pareto k above
   * 0.7 are shared among a few refits that leave them out, and then scored exactly.
   */
  async loo(options: MixtureLooOptions = {}): Promise<Loo> {
    const refits = requireWhole('refits', options.refits ?? 3, 0, 100);
    const { problem, seed } = this;
    const { state, thinning, posterior } = this.sampled;
    if (!state) {
      throw new InputError(
        'Draws from the prior cannot be cross-validated: fit again without the setting priorOnly.',
      );
    }
    const compute = (): Promise<readonly LooPoint[]> =>
      withWork(`LOO ${this.surface.label}`, options, async (work) => {
        const report = (fraction: number): void => work.report(0.2 * fraction);
        const loo = importanceLoo(problem, this.posterior, LOO_DRAWS, report);
        return (await refitted(loo, refits, { problem, seed, state, thinning }, work)).points;
      });
    const store = chosenStore(options.cache);
    const draws = posterior.chains.map((chain) => chain.draws);
    const identity = { name: 'mixture LOO', problem, draws, refits };
    return new Loo(await (store ? remembered(store, identity, compute) : compute()));
  }

  protected override shownSettings(): [string, SettingValue][] {
    const usual: Record<string, number> = DEFAULT_PRIORS;
    return super.shownSettings().filter(([key, value]) => value !== usual[key]);
  }

  protected override facts(): Record<string, SettingValue> {
    const { cohorts, settings, problem } = this;
    return {
      [settings.axis === 'cohort' ? 'cohorts' : 'years']: `${cohorts[0]}–${cohorts.at(-1)}`,
      cells: observedCells(problem.cells).length,
      'modes found': this.modes.length,
    };
  }

  protected project({ horizon, draws, random }: ProjectionRequest, predictive = true): Projection {
    const projector = new Projector(this.problem, this.surface, this.settings);
    const spaced = spacedDraws(this.posterior, draws);
    const projection = projector.project(spaced, { horizon, predictive }, random);
    if (!this.settings.priorOnly) return projection;
    return { ...projection, notes: [PRIOR_NOTE, ...(projection.notes ?? [])] };
  }

  private tableOf(rows: Row[], title: string): Table {
    const notes = this.settings.priorOnly ? this.notes : [];
    return new Table(rows, { caption: `${title}: ${this.surface.label}`, notes, maxRows: 12 });
  }

  private shownPaths(lastCohort: number): Float64Array[] {
    const random = new Random(this.seed, STREAMS.mixtureTables);
    return spacedDraws(this.posterior, SHOWN_DRAWS).map((draw) =>
      continuedWalks(this.problem, draw, lastCohort, random),
    );
  }

  /** A cohort's place, which may be up to `ahead` past the last. */
  private indexOf(cohort: number, ahead: number): number {
    const { firstCohort, cohortCount } = this.problem.cells;
    const last = firstCohort + cohortCount - 1 + ahead;
    if (Number.isInteger(cohort) && cohort >= firstCohort && cohort <= last)
      return cohort - firstCohort;
    throw new InputError(
      `The mixture of ${this.surface.population} has no schedule for ${cohort}: choose from ${firstCohort} to ${last}.`,
    );
  }
}
