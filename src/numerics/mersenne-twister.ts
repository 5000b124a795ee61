// MT19937 of Matsumoto and Nishimura (1998), with their seeding of 2002. stdlib's gives the same
// numbers, but brings in its whole library of arrays, which is 30 kB of a page.

const WORDS = 624;
const OFFSET = 397;

function stateOfNumber(seed: number): Int32Array {
  const state = new Int32Array(WORDS);
  state[0] = seed;
  for (let i = 1; i < WORDS; i++)
    state[i] = Math.imul(1812433253, state[i - 1] ^ (state[i - 1] >>> 30)) + i;
  return state;
}

function stateOfKey(key: readonly number[]): Int32Array {
  const state = stateOfNumber(19650218);
  let i = 1;
  const stir = (factor: number, added: number): void => {
    state[i] = (state[i] ^ Math.imul(factor, state[i - 1] ^ (state[i - 1] >>> 30))) + added;
    if (++i === WORDS) [state[0], i] = [state[WORDS - 1], 1];
  };
  for (let step = 0; step < Math.max(WORDS, key.length); step++)
    stir(1664525, key[step % key.length] + (step % key.length));
  for (let step = 1; step < WORDS; step++) stir(1566083941, -i);
  state[0] = 1 << 31;
  return state;
}

function twist(state: Int32Array): void {
  for (let i = 0; i < WORDS; i++) {
    const joined = (state[i] & 0x80000000) | (state[i + 1 < WORDS ? i + 1 : 0] & 0x7fffffff);
    const ahead = state[i + OFFSET < WORDS ? i + OFFSET : i + OFFSET - WORDS];
    state[i] = ahead ^ (joined >>> 1) ^ (-(joined & 1) & 0x9908b0df);
  }
}

/** A stream of unsigned 32-bit numbers. */
export function mersenneTwister(seed: number | readonly number[]): () => number {
  const state = typeof seed === 'number' ? stateOfNumber(seed) : stateOfKey(seed);
  let next = WORDS;
  return () => {
    if (next === WORDS) {
      twist(state);
      next = 0;
    }
    let word = state[next++];
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return (word ^ (word >>> 18)) >>> 0;
  };
}
