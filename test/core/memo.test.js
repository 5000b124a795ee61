import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Memo } from '#lib/core/memo.js';

test('a memo tells keys apart by identity, and forgets the one that was used longest ago', () => {
  const memo = new Memo(2);
  const [a, b, c] = [{}, {}, {}];
  let computed = 0;
  const seen = [a, b, a, c, a, b].map((key) => memo.get(['model', key], () => ++computed));
  assert.deepEqual(seen, [1, 2, 1, 3, 1, 4]);
});
