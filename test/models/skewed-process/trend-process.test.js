import { test } from 'node:test';
import { determinant, inverse, Matrix } from 'ml-matrix';
import { mean, Random, range, sd } from 'lexis-lab';
import { diagnose } from '#lib/mcmc/diagnostics.js';
import { learnMisfit, MisfitWalk } from '#lib/models/skewed-process/learnt/misfit.js';
import { sliceSweep } from '#lib/models/skewed-process/learnt/chain.js';
import { TrendProcess } from '#lib/models/skewed-process/learnt/trend-process.js';
import { assertClose } from '../../support/assert.js';

const parameters = {
  mean: 3,
  returnYears: 9,
  trendSd: 0.4,
  trendYears: 4,
  stepSd: 0.3,
  noiseSd: 0.5,
};
const process = new TrendProcess(parameters);
const values = Float64Array.from(range(0, 19), (t) => (t === 7 ? NaN : 1 + t / 5 + Math.sin(t)));
const seen = range(1, 19).filter((t) => t !== 7);

/** The levels' mean and covariance, from the effect of each unit shock as `advance` carries it on. */
function denseMoments() {
  const run = (start, shockAt = () => [0, 0]) => {
    const state = { level: values[0], trend: 0, ...start };
    return range(0, 19).map((t) => (t > 0 && process.advance(state, ...shockAt(t)), state.level));
  };
  const centre = run({});
  const shocked = [
    run({ level: values[0] + parameters.noiseSd }),
    run({ trend: parameters.trendSd }),
    ...range(1, 19).map((year) => run({}, (t) => [+(t === year), 0])),
    ...range(1, 19).map((year) => run({}, (t) => [0, +(t === year)])),
  ];
  const effects = new Matrix(shocked).subRowVector(centre);
  const covariance = effects.transpose().mmul(effects);
  const noise = Matrix.eye(seen.length).mul(parameters.noiseSd ** 2);
  const errors = Matrix.columnVector(seen.map((t) => values[t] - centre[t]));
  return { centre, covariance, ofValues: noise.add(covariance.selection(seen, seen)), errors };
}

test("Kalman's filter gives the dense normal likelihood, with a year missing", () => {
  const { ofValues, errors } = denseMoments();
  const squares = errors.dot(inverse(ofValues).mmul(errors));
  const dense = -0.5 * (squares + Math.log(determinant(ofValues)));
  assertClose(process.logLikelihood(values), dense, 1e-10);
});

test('past levels are drawn from the dense conditional', () => {
  const { centre, covariance, ofValues, errors } = denseMoments();
  const random = new Random(1);
  const paths = range(1, 10_000).map(() => process.drawPast(values, random));
  for (const t of [0, 7, 12, 19]) {
    const link = covariance.selection(seen, [t]);
    const weights = inverse(ofValues).mmul(link);
    const spread = Math.sqrt(covariance.get(t, t) - weights.dot(link));
    const levels = paths.map((path) => path[t].level);
    assertClose(mean(levels), centre[t] + weights.dot(errors), (4 * spread) / 100);
    assertClose(sd(levels), spread, (3 * spread) / 100);
  }
});

test('slice sampling gives a conjugate normal posterior', () => {
  const random = new Random(1);
  const scores = new Float64Array(2);
  const draws = range(1, 20_000).map(() => {
    sliceSweep(scores, ([a, b]) => -0.5 * (a + b - 6) ** 2, random);
    return scores[0];
  });
  const found = diagnose([draws]);
  assertClose(found.mean, 2, 4 * found.mcseMean);
  assertClose(found.sd / Math.sqrt(2 / 3), 1, 4 / Math.sqrt(2 * found.essBulk));
});

test("the misfit's errors ahead have the size that is forecast for them", () => {
  const random = new Random(1);
  const ages = 2000;
  let lasting = new Float64Array(ages);
  const misfits = range(1, 35).map(() => {
    lasting = lasting.map((value) => value + 0.002 * random.normal());
    return lasting.map((value) => value + 0.003 * random.normal());
  });
  const misfit = learnMisfit(misfits.slice(0, 25).with(10, undefined));
  const walks = range(1, 30).map(() => new MisfitWalk(misfit, random));
  const spread = (values) => sd(values.map((value, a) => value - misfit.lasting[a]));
  for (const truth of misfits.slice(25)) {
    const forecast = mean(walks.map((walk) => spread(walk.next())));
    assertClose(forecast / spread(truth), 1, 4 / Math.sqrt(ages));
  }
});
