import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { Surface } from '#lib/demography/surface.js';
import { Scorecard } from '#lib/evaluation/scorecard.js';
import { scorecardHtml } from '#lib/notebook/book/scorecard.js';
import { inputError } from '../support/assert.js';
import { madeUpSurface } from '../support/surfaces.js';

const truth = madeUpSurface({ firstAge: 15, lastAge: 44, rate: () => 0.05 });
const lineOf = (finding) =>
  new Scorecard('A paper', [truth]).claim({ claim: 'It', place: 'Table 1', ...finding }).toData()
    .lines[0];
const holds = (finding) => lineOf(finding).verdict === 'held';

test('a scorecard keeps a failed claim, and judges nothing on simulated data', () => {
  const verdicts = (surface) =>
    new Scorecard('A paper', [surface])
      .add({ claim: 'near', paper: 1, ours: 1.05, tolerance: 0.1 })
      .add({ claim: 'far', paper: 1, ours: 2, tolerance: 0.1 })
      .add({ claim: 'lost', paper: 1, ours: NaN, tolerance: 0.1 })
      .toData()
      .lines.map((line) => line.verdict);
  assert.deepEqual(verdicts(truth), ['held', 'did not hold', 'did not hold']);
  const simulated = new Surface({ ...truth.toData(), source: { name: 'x', simulated: true } });
  assert.deepEqual(verdicts(simulated), Array(3).fill('simulated'));
});

test('a figure holds within its rounding, three Monte Carlo errors and the difference in data', () => {
  assert.ok(holds({ paper: '0.0050', ours: 0.00504 }));
  assert.ok(!holds({ paper: '0.0050', ours: 0.00506 }));
  assert.ok(holds({ paper: '0.005', ours: 0.0054 }));
  const errors = { paper: 'about 33', monteCarlo: 0.1, data: 0.2 };
  assert.ok(holds({ ...errors, ours: 32.01 }) && !holds({ ...errors, ours: 31.99 }));
  assert.equal(lineOf({ ...errors, ours: 33 }).tolerance, '± 1 (rounding, Monte Carlo, data)');
  assert.ok(holds({ paper: '−0.92', ours: -0.917 }));
  assert.ok(!holds({ paper: '1', ours: NaN }) && !holds({ paper: '1', ours: 9, data: Infinity }));
});

test('any number holds against itself rounded, and fails two digits off', () => {
  const values = fc.double({ min: -1000, max: 1000, noNaN: true });
  fc.assert(
    fc.property(values, fc.integer({ min: 0, max: 5 }), (ours, digits) => {
      const paper = ours.toFixed(digits);
      return holds({ paper, ours }) && !holds({ paper, ours: ours + 2 / 10 ** digits });
    }),
    { seed: 1 },
  );
});

test('a range has two sides', () => {
  assert.deepEqual(
    [4.4, 4.6, 7.4, 7.6].map((ours) => holds({ paper: '5–7%', ours })),
    [false, true, true, false],
  );
});

test('a table holds only if every entry does, and shows the furthest', () => {
  const paper = ['0.41', '0.50', '0.59'];
  assert.ok(holds({ paper, ours: [0.41, 0.5, 0.6], data: [0, 0, 0.01] }));
  const line = lineOf({ paper, ours: [0.5, 0.5, 0.55] });
  assert.equal(line.verdict, 'did not hold');
  assert.deepEqual([line.paper, line.ours], ['0.41', '0.5000 (the furthest; 1 of 3 agree)']);
});

test('a comparison must fall on the claimed side, and a name must be the same', () => {
  const rises = (ours) => holds({ paper: 'rises', ours, above: 0 });
  assert.deepEqual([0.01, 0, NaN].map(rises), [true, false, false]);
  assert.ok(!holds({ paper: 'between', ours: 3, above: 1, below: 2 }));
  assert.ok(holds({ paper: 'gamma', ours: 'gamma' }) && !holds({ paper: 'gamma', ours: 'other' }));
});

test('checks and tuned results are shown last and not counted', () => {
  const finding = { place: '<Stan>', paper: '1', ours: 1 };
  const card = new Scorecard('A paper', [truth])
    .check({ ...finding, claim: 'checked' })
    .tuned({ ...finding, claim: 'chosen' })
    .claim({ ...finding, claim: 'claimed', ours: 2 });
  for (const text of [String(card), scorecardHtml(card.toData())]) {
    assert.match(
      text,
      /0 of 1 claims held[^]*claimed[^]*Not counted[^]*chosen[^]*Not counted[^]*checked/,
    );
  }
  assert.match(scorecardHtml(card.toData()), /&lt;Stan&gt;/);
});

test('a finding that cannot be judged is refused', () => {
  assert.throws(() => lineOf({ paper: 0.005, ours: 1 }), inputError(/in text as printed/));
  assert.throws(() => lineOf({ paper: 'rises', ours: 1 }), inputError(/"above" or "below"/));
  assert.throws(() => lineOf({ paper: ['1', '2'], ours: 1 }), inputError(/one of ours for each/));
  assert.throws(() => lineOf({ paper: '1', ours: 1, data: -1 }), inputError(/negative/));
  assert.throws(() => lineOf({ paper: '1', ours: 1, place: '' }), inputError(/no "place"/));
});
