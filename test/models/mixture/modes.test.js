import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Posterior } from '#lib/mcmc/posterior.js';
import { chooseMode, describeModes, groupByMode } from '#lib/models/mixture/sampler/modes.js';
import { Random } from '#lib/numerics/random.js';

/** Chains of one parameter: autoregressions with sd 1 about these centres. */
function chainsAbout(centres, persistence = 0) {
  const chains = centres.map((centre, chain) => {
    const random = new Random(1, chain);
    let value = random.normal();
    const next = () =>
      (value = persistence * value + Math.sqrt(1 - persistence ** 2) * random.normal());
    return { draws: Float64Array.from({ length: 400 }, () => centre + next()) };
  });
  return new Posterior({ names: ['x'], chains });
}

test('chains in different modes are told apart, and slow chains in one mode are not', () => {
  assert.deepEqual(groupByMode(chainsAbout([0, 4, 0, 0])), [[0, 2, 3], [1]]);
  assert.deepEqual(groupByMode(chainsAbout([0, 0, 0, 0], 0.99)), [[0, 1, 2, 3]]);
});

test('the majority is chosen, whatever the LOOIC', () => {
  const modes = chooseMode([[0], [1, 2, 3]], () => assert.fail('No LOOIC is needed.'));
  assert.deepEqual(
    modes.map((mode) => mode.chosen),
    [false, true],
  );
  assert.match(describeModes(modes), /2 modes: chain 1; chains 2, 3, 4 \(chosen\).*majority/);
});

test('with no majority, the lowest LOOIC is chosen', () => {
  const modes = chooseMode([[0, 1], [2], [3]], ([first]) => [500, 0, 480, 490][first]);
  assert.deepEqual(
    modes.map((mode) => mode.chosen),
    [false, true, false],
  );
  assert.match(describeModes(modes), /chain 3 \(LOOIC 480, chosen\).*lowest LOOIC/);
});
