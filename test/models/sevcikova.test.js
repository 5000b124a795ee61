import assert from 'node:assert/strict';
import { test } from 'node:test';
import { dot, loadAll, Random, range, sevcikova, skewNormalWithMoments, sum } from 'lexis-lab';
import { SHIPPED_PATTERN } from '#lib/models/sevcikova/global-pattern.js';
import { patternPath } from '#lib/models/sevcikova/pattern.js';
import { drawTfrPath } from '#lib/models/sevcikova/tfr-paths.js';
import { momentsOf } from '#lib/models/skewed-process/curves.js';
import { assertClose, inputError } from '../support/assert.js';
import { needsData } from '../support/real-data.js';
import { bellRate, madeUpSurface } from '../support/surfaces.js';

const alone = { reference: [], onWarning() {} };
const shifted = (population, years, level = 0.8) =>
  madeUpSurface({ population, rate: (year, age) => level * bellRate(year, age - years) });

/** With two ages the shares are p and 1 − p, so the method is plain arithmetic on one logit. */
function twoAges(earlier, last, global) {
  const shares = (logit) => Float64Array.of(1 / (1 + Math.exp(logit)), 1 / (1 + Math.exp(-logit)));
  const patterns = { earlier: shares(earlier), last: shares(last), global: shares(global) };
  const path = patternPath({ ...patterns, trendYears: 15 }, 20, 25);
  return path.map(([young, old]) => Math.log(old / young));
}

test('the two paths are averaged on the logit scale, and end at the global pattern', () => {
  const expected = range(1, 25).map((h) => {
    const tau = Math.min(1, h / 20);
    return tau * (-1 + tau * 2) + (1 - tau) * (-1 + (h * 0.6) / 15);
  });
  assertClose(twoAges(-1.6, -1, 1), expected, 1e-12);
});

test('a pattern that has passed the global one stays at its latest', () => {
  // The logit is 1 + 0.1·h − 0.00625·h², which peaks at 1.4 after eight years.
  const logits = twoAges(-0.5, 1, 0.5);
  assertClose(logits[3], 1.3, 1e-12);
  assertClose(logits.slice(7), Array(18).fill(1.4), 1e-12);
});

test('the global pattern is reached when the TFR first is at its long-run level', () => {
  const random = new Random(1);
  const arrivals = range(1, 300).map(() => {
    const process = { last: 1.5, longRun: 1.85, volatility: 0.04 };
    const { tfr, arrival } = drawTfrPath(process, 100, random);
    const first = tfr.findIndex((value) => value >= 1.85) + 1 || 100;
    assert.equal(arrival, Math.max(20, first));
    return arrival;
  });
  assert.ok(new Set(arrivals).size > 20);
});

test('the global pattern is that of the latest low-fertility populations at the jump-off', async () => {
  const reference = [shifted('A', 1), shifted('B', 2), shifted('C', 4), shifted('HIGH', 6, 2)];
  const surface = madeUpSurface().until(2000);
  const fit = await sevcikova({ populations: 2 }).fit(surface, { reference });
  assert.match(fit.notes.join(), /the mean of C, B\./);
  const forecast = fit.forecast({ horizon: 100, draws: 20 });
  assertClose(forecast.meanAge().at(2100).q025, surface.meanAge().at(2000) + 3, 0.15);
});

test('with no other populations it uses the shipped pattern, and warns if that is later', async () => {
  const early = await sevcikova().fit(madeUpSurface({ shape: 'VV', lastAge: 44 }), alone);
  assert.match(early.warnings.join(), /has seen the future/);
  assertClose(sum(early.toRecord().state.patterns.global), 1, 1e-12);
  const late = await sevcikova().fit(madeUpSurface({ lastYear: 2020 }), alone);
  assert.deepEqual(late.warnings, []);
});

test('a gap in the past is stepped over, and one in the last year is named', async () => {
  const without = (gap) =>
    madeUpSurface({
      shape: 'VH',
      rate: (y, age) => (y === gap && age === 30 ? NaN : bellRate(y, age)),
    });
  assert.match((await sevcikova().fit(without(1994), alone)).notes[0], /1995–2009/);
  await assert.rejects(sevcikova().fit(without(2009), alone), inputError(/lacks 2009 age 30/));
  const barren = madeUpSurface({ rate: () => 0 });
  await assert.rejects(sevcikova().fit(barren, alone), inputError(/no births/));
});

test('on the HFD', needsData('asfrRR.txt'), async (t) => {
  const reference = await loadAll(undefined, { file: 'asfrRR.txt' });
  await t.test('the shipped pattern has the moments of the one of 2014', async () => {
    const italy = reference.find((surface) => surface.population === 'ITA').until(2014);
    const { global } = (await sevcikova().fit(italy, { reference })).toRecord().state.patterns;
    const curve = skewNormalWithMoments(
      momentsOf(
        italy.ages.map((age) => age + 0.5),
        global,
      ),
    );
    for (const key in curve) assertClose(SHIPPED_PATTERN[key], curve[key], 0.005, key);
  });
  await t.test('every population keeps a plausible pattern', async () => {
    for (const surface of reference) {
      const fit = await sevcikova().fit(surface, { reference });
      const last = fit.forecast({ draws: 10 }).point.subarray(-surface.ages.length);
      assertClose(dot(surface.ages, last) / sum(last), 32, 4, surface.population);
    }
  });
});
