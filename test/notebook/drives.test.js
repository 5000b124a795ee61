import assert from 'node:assert/strict';
import Module from 'node:module';
import { posix, win32 } from 'node:path';
import { test } from 'node:test';
import { createCellConverter } from '#lib/notebook/kernel/compiler.js';
import { requireFromTslab, ts } from '#lib/notebook/kernel/tslab.js';

const skip = process.platform === 'win32' && 'it imitates Windows';

/** Compiles a cell as if tslab ran on Windows in `folder`, which holds none of its own files. */
function compileIn(t, folder, paths) {
  const load = Module._load;
  t.mock.method(Module, '_load', (name, parent, ...rest) =>
    name === 'path' && parent?.filename.includes('/tslab/dist/')
      ? win32
      : load(name, parent, ...rest),
  );
  delete requireFromTslab.cache[requireFromTslab.resolve('./tspath.js')];
  t.mock.method(ts.sys, 'getCurrentDirectory', () => folder);
  for (const watch of ['watchFile', 'watchDirectory'])
    t.mock.method(ts.sys, watch, () => ({ close() {} }));
  const converter = createCellConverter(paths);
  try {
    return converter.convert('', 'const size = Math.max(process.pid, [1].length);');
  } finally {
    converter.close();
  }
}

for (const folder of ['D:/my lab', '//server/share/my lab']) {
  test(`a notebook in ${folder} finds the types that lie on another drive`, { skip }, (t) => {
    const { diagnostics, declOutput } = compileIn(t, folder, win32);
    assert.deepEqual(diagnostics, []);
    assert.match(declOutput, /size: number/);
  });
}

test('the imitation shows the fault when drives are not told apart', { skip }, (t) => {
  const { diagnostics } = compileIn(t, 'D:/my lab', posix);
  assert.match(diagnostics[0].messageText, /Cannot find name 'Math'/);
});
