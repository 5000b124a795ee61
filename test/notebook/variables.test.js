import assert from 'node:assert/strict';
import { test } from 'node:test';
import { scratchFolder } from '../support/cli.js';
import { withKernel } from '../support/kernel.js';

/** Each case is some cells, and then what the last of them must give. */
const CASES = {
  'a function sees what a later cell assigns': [
    'let z = 1; var w = 1; function g() { return z + w; }',
    'z = 5; w += 9; g()',
    '15',
  ],
  'a later cell sees what a function assigns': [
    'let calls = 0, last: number; const count = () => { last = calls++; };',
    'count(); count(); calls += 10; count(); [calls, last].join()',
    '13,12',
  ],
  'destructuring declares shared variables': [
    `let { a, b: [c, d = a + c] = [], ...others } = { a: 1, b: [2], e: 3 };
     let [, f, ...tail] = [0, 4, 5];
     const all = () => JSON.stringify({ a, c, d, others, f, tail });`,
    '({ a, c = 7 } = { a: 6, c: undefined }); [f, ...tail] = [8, 9]; all()',
    '{"a":6,"c":7,"d":3,"others":{"e":3},"f":8,"tail":[9]}',
  ],
  "an earlier cell's object is taken apart under new names": [
    'const pair = { left: 1, right: 2 };',
    'const { left: first, right } = pair; first + right',
    '3',
  ],
  'a name that is declared again replaces the first': [
    'const horizon = 10; function step() { return 1; } const end = () => horizon * step();',
    'const horizon = 20; function step() { return 2; }',
    'end()',
    '40',
  ],
  'so does a class, an enum or an import': [
    `import { sum } from 'lexis-lab';
     class Prior { static usual = new Prior(); sd = 1; }
     enum Shape { RR, VH }
     const describe = () => [new Prior().sd, Prior.usual.sd, Object.keys(Shape), sum([1, 2])].join();`,
    'class Prior { static usual = new Prior(); sd = 2; }\nenum Shape { VV }\nconst sum = () => 0;',
    'describe()',
    '2,2,0,VV,0',
  ],
  'methods, getters, defaults and templates see the new value': [
    'let k = 1; class Box { get k() { return k; } with(n = k) { return `${k}${n}`; } } const box = new Box();',
    '++k; box.k + box.with()',
    '222',
  ],
  'a var in a block or a loop belongs to the whole cell': [
    `for (var i = 0; i < 3; i++) { var square = i * i; }
     for (var { key } of [{ key: 'x' }]);
     const state = () => [i++, square, key].join();`,
    'state(); state()',
    '4,4,x',
  ],
  'inner names hide shared ones, and properties and labels are left alone': [
    'let n = 1; const item = { n: 2 };',
    `function hide(n: number, exports = 0) { return n + item.n + exports; }
     const seen = [hide(10)];
     n: for (let n = 0; ; n++) if (n > 1) { seen.push(n); break n; }
     try { throw 7; } catch (n) { seen.push(n); }
     { const n = 8; seen.push(n); }
     seen.concat(n).join()`,
    '12,2,7,8,1',
  ],
  'a variable with no value is empty when its cell runs again': [
    'let cached: number; cached ??= 1;',
    'let cached: number; cached ??= 2; cached',
    '2',
  ],
  'functions are hoisted, keep their names, and get no `this`': [
    `const early = late(); function late() { return 1; }
     const arrow = () => 0, Kind = class {};
     function self(this: unknown) { 'use strict'; return typeof this; }`,
    '[early, arrow.name, Kind.name, self(), (self as any)``].join()',
    '1,arrow,Kind,undefined,undefined',
  ],
  'a cell may await': [
    'let level = await Promise.resolve(1); function read() { return level; }',
    'level = await Promise.resolve(2); read()',
    '2',
  ],
  "a variable with a global's name does not replace the global": [
    'const structuredClone = 1;',
    '[structuredClone, typeof globalThis.structuredClone].join()',
    '1,function',
  ],
};

test('variables are shared between cells', (t) =>
  withKernel(scratchFolder(t), async ({ execute, valueOf }) => {
    for (const [name, parts] of Object.entries(CASES)) {
      await t.test(name, async () =>
        assert.equal(await valueOf(...parts.slice(0, -1)), parts.at(-1)),
      );
    }

    await t.test('a constant stays one, and a failed cell declares nothing', async () => {
      await valueOf('const fixed = 1;');
      assert.match(
        (await execute('const o = { fixed }; fixed = 2;')).text,
        /^1:22 - Cannot assign/,
      );
      await execute('const lost = 1; throw new Error();');
      assert.match((await execute('lost')).text, /Cannot find name 'lost'/);
    });

    await t.test('they are plain properties, which keeps loops over them fast', async () => {
      const check = `import { types } from 'node:util';
        const all = (globalThis as any).__tslab__.exports;
        const slow = Object.values(Object.getOwnPropertyDescriptors(all)).filter(({ get }) => get);
        [types.isProxy(all), slow.length, 'horizon' in all].join()`;
      assert.equal(await valueOf(check), 'false,0,true');
    });
  }));
