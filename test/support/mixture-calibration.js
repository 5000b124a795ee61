// Simulation-based calibration of the mixture's sampler (Talts et al. 2018), on a small model. The
// prior and the data are simulated here from the model's equations, apart from the sampler's code.
import { AGES, GROUPS } from '#lib/models/mixture/density/cells.js';
import { mixtureChain } from '#lib/models/mixture/sampler/chain-task.js';
import { dispersionOf } from '#lib/models/mixture/density/dispersion.js';
import { parameterNames } from '#lib/models/mixture/draws.js';
import { mixtureDensity } from '#lib/models/mixture/density/schedule.js';
import { BandedMatrix } from '#lib/numerics/banded.js';
import { Random } from '#lib/numerics/random.js';
import { dot, range, sum } from '#lib/numerics/vectors.js';

const FIRST = [
  [2.1, 0.3],
  [0, 5],
  [58, 2.5],
  [8, 2],
  [5, 2],
  [5, 2],
];
const BOUNDS = [0, -Infinity, 36, 2, 1, 1];

/** An LKJ(2) correlation matrix: that of a Wishart draw with 2η + 5 degrees of freedom. */
function drawCorrelations(random) {
  const columns = range(0, 5).map(() => random.normals(9));
  return columns.map((a) => columns.map((b) => dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b))));
}

/** One draw from the prior, laid out like the sampler's. Whatever leaves the bounds is drawn again. */
export function drawPrior({ trend, correlated, cells }, random) {
  for (;;) {
    const sds = range(0, 5).map(() => 0.4 * Math.abs(random.normal()));
    const trends = sds.map(() => (trend ? 2 * random.uniform() - 1 : 0));
    const correlations = correlated
      ? drawCorrelations(random)
      : sds.map((_, k) => sds.map((_, l) => +(k === l)));
    const matrix = new BandedMatrix(6, 5);
    correlations.forEach((row, k) => range(0, k).forEach((l) => matrix.add(k, l, row[l])));
    const factor = matrix.cholesky();
    const cohorts = [FIRST.map(([mean, sd]) => mean + sd * random.normal())];
    let steps = sds.map(() => 0);
    while (cohorts.length < cells.cohortCount) {
      const shocks = factor.multiplyLower(random.normals(6));
      steps = steps.map((step, k) => trends[k] * step + sds[k] * shocks[k]);
      cohorts.push(cohorts.at(-1).map((value, k) => value + steps[k]));
    }
    const isInside = (own) => own.every((value, k) => value > BOUNDS[k]) && own[2] - own[3] > 26;
    if (!cohorts.every(isInside)) continue;
    const betaSd = 0.5 * Math.abs(random.normal());
    const beta = [5 * random.normal()];
    while (beta.length < 6) beta.push(beta.at(-1) + betaSd * random.normal());
    const pairs = correlations.flatMap((row, k) => row.slice(0, k));
    return [
      ...cohorts.flat(),
      ...beta,
      ...sds,
      betaSd,
      ...(trend ? trends : []),
      ...(correlated ? pairs : []),
    ];
  }
}

/** A model of some cohorts of which nothing is observed. */
export function emptyProblem(cohortCount, settings = {}) {
  const births = new Float64Array(cohortCount * GROUPS).fill(NaN);
  const exposure = new Float64Array(cohortCount * AGES).fill(NaN);
  const cells = { shape: 'RR', firstCohort: 1, cohortCount, births, exposure };
  return { young: 'gamma', old: 'weibull', trend: false, correlated: false, ...settings, cells };
}

/** Fills the problem's cells. The last cohort is seen only up to age 30. */
function simulateBirths({ young, old, cells }, truth, women, random) {
  for (let cohort = 0; cohort < cells.cohortCount; cohort++) {
    const [level, logit, total, gap, ...spreads] = truth.slice(6 * cohort, 6 * cohort + 6);
    const weight = 1 / (1 + Math.exp(-logit));
    const first = mixtureDensity(young, (total - gap) / 2, spreads[0]);
    const second = mixtureDensity(old, (total + gap) / 2, spreads[1]);
    for (const group of range(0, cohort === cells.cohortCount - 1 ? 16 : 35)) {
      const ages = range(group === 0 ? 13 : group + 14, group === 35 ? 55 : group + 14);
      const means = ages.map(
        (age) =>
          women * level * (weight * first(age + 0.5) + (1 - weight) * second(age + 0.5)) + 1e-6,
      );
      const phi =
        (dispersionOf(group, truth, 6 * cells.cohortCount) * sum(means) ** 2) / dot(means, means);
      cells.births[cohort * GROUPS + group] = random.poisson(sum(means) * random.gamma(phi, phi));
      for (const age of ages) cells.exposure[cohort * AGES + age - 13] = women;
    }
  }
}

/** For each parameter, how many of `draws` posterior draws fell below the truth in each simulation. */
export function calibrationRanks({
  simulations,
  cohorts,
  women,
  draws,
  thinning,
  warmup,
  settings,
}) {
  const names = parameterNames(emptyProblem(cohorts, settings));
  const ranks = Object.fromEntries(names.map((name) => [name, []]));
  for (let seed = 1; seed <= simulations; seed++) {
    const random = new Random(seed);
    const problem = emptyProblem(cohorts, settings);
    const truth = drawPrior(problem, random);
    simulateBirths(problem, truth, women, random);
    const { chain } = mixtureChain.run(
      { problem, seed, stream: [0], warmup, draws, thinning },
      () => {},
    );
    names.forEach((name, i) => {
      const below = range(0, draws - 1).filter(
        (draw) => chain.draws[draw * names.length + i] < truth[i],
      );
      ranks[name].push(below.length);
    });
  }
  return ranks;
}

/**
 * How far ranks from 0 to `draws` are from uniform, as two standard normal scores: `shift` is large
 * if the posterior is biased, and `spread` is positive if it is too narrow.
 */
export function departures(ranks, draws) {
  const score = (of) => {
    const all = range(0, draws).map(of);
    const mean = sum(all) / all.length;
    const variance = dot(all, all) / all.length - mean ** 2;
    return (sum(ranks.map(of)) - ranks.length * mean) / Math.sqrt(ranks.length * variance);
  };
  return { shift: score((rank) => rank), spread: score((rank) => (rank - draws / 2) ** 2) };
}
