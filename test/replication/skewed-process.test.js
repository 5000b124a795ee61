import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Random, range, skewedProcess } from 'lexis-lab';
import { skewedSurface } from '../models/skewed-process/support.js';
import { heldClaims, scorecardFunction } from '../support/scorecards.js';

const scorecardOf = await scorecardFunction('03-skewed-process');

function curveWith({ mean, variance, skewness }) {
  const shift = (Math.sqrt(2 / Math.PI) * skewness) / Math.hypot(1, skewness);
  const scale = Math.sqrt(variance / (1 - shift ** 2));
  return { location: mean - scale * shift, scale, skewness };
}

/** Draws that scatter around each year's moments, as a posterior would. */
function pathsAround(momentsIn, last = 2030) {
  const random = new Random(1);
  return range(1, 100).map(() =>
    range(1991, last).map((year) => {
      const { mean, variance, skewness } = momentsIn(year);
      const [a, b, c] = random.normals(3);
      const moments = {
        mean: mean + 0.1 * a,
        variance: variance + b,
        skewness: skewness + 0.1 * c,
      };
      return { year, ...curveWith(moments) };
    }),
  );
}

/** What the paper describes. */
function described(year) {
  const done = Math.min(1, (year - 1991) / 23) ** 0.6;
  return { mean: 28 + 3 * done, variance: 30, skewness: 1.5 * (1 - done) };
}

/** Ever younger mothers, with a growing spread and skew. */
function backwards(year) {
  const t = year - 1991;
  return { mean: 34 - 0.3 * t, variance: 12 + t, skewness: 0.15 * t };
}

const groupsAround = (peak, width) =>
  [25, 30, 35].map((first) => {
    const mean = first === peak ? 0.4 : 0.2;
    return { year: 2030, first, mean, lower: mean - width, upper: mean + width };
  });

const truth = pathsAround(described);
const faithful = {
  surface: skewedSurface((year) => curveWith(described(year)), { firstYear: 1991, lastYear: 2014 }),
  priors: { locationYears: 3.9, scaleShape: 11, scaleRate: 300 },
  paths: truth,
  redrawn: [truth],
  varied: [truth],
  allBirths: pathsAround(described, 2012),
  groups: { skewed: groupsAround(30, 0.1), un: groupsAround(30, 0.02) },
  gibbsConverged: true,
  checks: [],
};

test('every claim holds for results that are as the paper describes', () => {
  const card = scorecardOf(faithful);
  const claims = card.toData().lines.filter(({ apart }) => !apart);
  assert.ok(claims.length > 20);
  assert.deepEqual(
    heldClaims(card),
    claims.map(({ claim }) => claim),
  );
});

test('no claim holds for a plainly wrong model', () => {
  const paths = pathsAround(backwards);
  const card = scorecardOf({
    ...faithful,
    priors: skewedProcess({ preset: 'paper', scaleRate: 30 }).settings,
    paths,
    redrawn: [paths],
    groups: { ...faithful.groups, skewed: groupsAround(25, 0.01) },
    gibbsConverged: false,
  });
  assert.deepEqual(heldClaims(card), []);
});
