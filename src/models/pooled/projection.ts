// A forecast in two steps: paths of the TFR, and then the age pattern around each.
import type { Surface } from '../../demography/surface.js';
import { MAX_SEED, Random } from '../../numerics/random.js';
import type { Projection, ProjectionRequest } from '../framework/fit.js';
import { filledRates } from '../shared/gaps.js';
import type { History } from './ages/history.js';
import { lowShareOf, nextDecade, patternPath } from './ages/path.js';
import { tfrOf } from './ages/predictors.js';
import { SurfaceSampler } from './ages/sampler.js';
import type { LevelHistory } from './level/history.js';
import { LevelPaths, type LevelByAge } from './level/paths.js';
import { atOwnAges } from './own-ages.js';
import type { AgeParameters, LevelParameters, LongRun } from './parameters.js';

/** The weight, at low fertility, of the TFR that the regressions by age add up to. */
const WEIGHT_OF_AGES = 0.8;

/** What is learnt of one part of the model, and the population's own recent past in it. */
export interface Part<Parameters, Recent> {
  parameters: Parameters;
  /** Whether the parameters are the shipped ones. */
  shipped: boolean;
  history: Recent;
}

/** All that a forecast needs. Data that have only TFRs have no `ages`. */
export interface Parts {
  level: Part<LevelParameters, LevelHistory>;
  ages?: Part<AgeParameters, History>;
}

/** The random numbers that a population does not share. Its last TFRs choose them, and not its name. */
function ownStream({ logTfrs }: LevelHistory, world: Random): Random {
  const key = Array.from(logTfrs.slice(-3), (logTfr) => Math.round(1000 * Math.exp(logTfr)));
  return new Random(world.integer(MAX_SEED), ...key);
}

/** The change in log TFR that the regressions by age expect, and the weight that it gets. */
function levelByAge({ parameters, history }: Required<Parts>['ages']): LevelByAge {
  const now = history.roots[history.roots.length - 1];
  const changes = nextDecade(history.roots, parameters.coefficients).map((roots) =>
    Math.log((tfrOf(roots) + 1e-3) / (tfrOf(now) + 1e-3)),
  );
  return { changes, weight: WEIGHT_OF_AGES * lowShareOf(now) ** 2 };
}

/** The point forecast and the draws. */
export function project(
  surface: Surface,
  { level, ages }: Parts,
  longRun: LongRun,
  { horizon, draws: count, random }: ProjectionRequest,
): Projection {
  const paths = new LevelPaths(
    level.parameters,
    level.history,
    longRun,
    horizon,
    ages && levelByAge(ages),
  );
  const own = ownStream(level.history, random);
  const drawLevel = paths.sampler(surface.jumpOff + 1, random, own);
  if (!ages) {
    const { noise } = level.history;
    const draws = new Float64Array(count * horizon);
    for (let start = 0; start < draws.length; start += horizon) {
      draws.set(
        drawLevel().map((logTfr) => Math.exp(logTfr + noise * own.normal())),
        start,
      );
    }
    return { fitted: filledRates('pooled', surface), point: paths.central().map(Math.exp), draws };
  }
  const path = patternPath(ages.history.roots, ages.parameters.coefficients, paths.central());
  const sampler = new SurfaceSampler(
    ages.parameters.errors,
    ages.history,
    path,
    !!surface.source.split,
  );
  return atOwnAges(surface, path, count, (rates) => sampler.draw(rates, drawLevel(), own));
}
