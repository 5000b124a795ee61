import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkExercise } from '#lib/teaching/exercise.js';

const fail = () => {
  throw new Error('no such year');
};

const cases = [
  ['a number within the tolerance', () => 1.504, 1.5, /is right\.$/],
  ['numbers that come later', async () => Float64Array.of(1, 2), [1, 2], /is right\.$/],
  ['no answer', () => undefined, 1.5, /waiting for you/],
  ['a function that gives nothing for each input', () => [undefined, undefined], [1, 2], /waiting/],
  ['a wrong number', () => 1.6, 1.5, /you got 1\.600/],
  ['NaN', () => NaN, 1.5, /you got NaN/],
  ['text', () => '1.5', 1.5, /should be one number/],
  ['too few numbers', () => [1], [1, 2], /array of 2 numbers/],
  ['one wrong number of several', () => [1, 3], [1, 2], /at index 1 you got 3/],
  ['code that throws', fail, 1.5, /stopped with "no such year"/],
];

for (const [name, answer, expected, pattern] of cases) {
  test(`${name}: a lesson goes on, and a solution stops unless it is right`, async (t) => {
    const log = t.mock.method(console, 'log', () => {});
    const check = { answer, expected, tolerance: 0.01, hint: 'Add them.' };
    await checkExercise('1.1', check);
    const [said] = log.mock.calls[0].arguments;
    assert.match(said, pattern);
    const strictly = checkExercise('1.1', { ...check, strict: true });
    if (said.endsWith('is right.')) return strictly;
    assert.match(said, /\nHint: Add them\.$/);
    return assert.rejects(strictly, pattern);
  });
}
