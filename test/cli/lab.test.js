import assert from 'node:assert/strict';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { test } from 'node:test';
import { jupyterDataFolder } from '#lib/notebook/kernel/kernelspec.js';
import { lexisLab, scratchFolder } from '../support/cli.js';
import { isolated, readJson } from '../support/notebooks.js';

/** Runs `lab` with a PATH that holds only stand-ins for `programs`, which print their arguments. */
function lab(folder, programs, ...args) {
  const bin = join(folder, `bin-${programs.join('-')}`);
  mkdirSync(bin, { recursive: true });
  for (const name of programs) {
    writeFileSync(join(bin, name), `#!/bin/sh\necho ${name} "$@" "full=$LEXIS_LAB_FULL"`, {
      mode: 0o755,
    });
  }
  return lexisLab(['lab', ...args], { cwd: folder, env: { ...isolated(folder), PATH: bin } });
}

test('the kernelspec has absolute paths, and remembers the data folder', async (t) => {
  const folder = scratchFolder(t);
  assert.equal((await lab(folder, [], '--kernel-only', '--data', 'hfd')).code, 0);
  const { argv, env } = readJson(
    isolated(folder).JUPYTER_DATA_DIR,
    'kernels/lexis-lab/kernel.json',
  );
  assert.deepEqual([argv[0], argv.at(-1)], [process.execPath, '{connection_file}']);
  assert.ok(isAbsolute(argv.at(-2)) && existsSync(argv.at(-2)));
  assert.ok(isAbsolute(env.LEXIS_LAB_DATA) && env.LEXIS_LAB_DATA.endsWith('hfd'));
});

test('with no Jupyter, lab prints the command that installs it', async (t) => {
  const { code, stderr } = await lab(scratchFolder(t), []);
  assert.equal(code, 1);
  assert.match(stderr, /^lexis-lab: Jupyter is not installed.* -m pip install jupyterlab\n$/);
});

test(
  'lab prefers JupyterLab, and passes options on',
  { skip: process.platform === 'win32' },
  async (t) => {
    const folder = scratchFolder(t);
    const both = await lab(
      folder,
      ['jupyter-notebook', 'jupyter-lab'],
      '--full',
      '--',
      '--port',
      '1',
    );
    assert.match(both.stdout, /^jupyter-lab --port 1 full=1$/m);
    assert.match((await lab(folder, ['jupyter-notebook'])).stdout, /^jupyter-notebook full=$/m);
    assert.match((await lab(folder, ['conda'])).stderr, /conda install/);
  },
);

test("the kernelspec's folder follows each system's convention", () => {
  assert.equal(jupyterDataFolder({}, 'linux'), join(homedir(), '.local/share/jupyter'));
  assert.equal(jupyterDataFolder({ XDG_DATA_HOME: 'x' }, 'linux'), join('x', 'jupyter'));
  assert.equal(jupyterDataFolder({}, 'darwin'), join(homedir(), 'Library/Jupyter'));
  assert.equal(jupyterDataFolder({ APPDATA: 'a' }, 'win32'), join('a', 'jupyter'));
});
