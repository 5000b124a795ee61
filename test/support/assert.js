import assert from 'node:assert/strict';

/** Asserts that two numbers, or two lists of numbers, differ by at most `tolerance`. */
export function assertClose(actual, expected, tolerance, what = 'value') {
  if (typeof expected !== 'number') {
    assert.equal(actual.length, expected.length, `${what}: length`);
    expected.forEach((value, i) => assertClose(actual[i], value, tolerance, `${what}[${i}]`));
    return;
  }
  assert.ok(
    Math.abs(actual - expected) <= tolerance,
    `${what} is ${actual}, expected ${expected} ± ${tolerance}`,
  );
}

/** Matches an InputError with a one-line message, for `assert.throws` and `assert.rejects`. */
export function inputError(pattern) {
  return (error) => {
    assert.equal(error.name, 'InputError', error.stack);
    assert.match(error.message, pattern);
    assert.doesNotMatch(error.message, /\n/);
    return true;
  };
}
