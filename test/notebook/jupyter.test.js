import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { notebooksIn } from '#lib/notebook/find.js';
import { findProgram } from '#lib/notebook/programs.js';
import { MIME } from '#lib/teaching/mime.js';
import { lexisLab, root, scratchFolder } from '../support/cli.js';
import { withJupyter } from '../support/jupyter.js';
import {
  isolated,
  needsPrograms,
  openChromium,
  readJson,
  SURFACE_CELL,
  writeNotebook,
} from '../support/notebooks.js';

/* global Jupyter */

const run = promisify(execFile);
const CELLS = [
  `${SURFACE_CELL}\nsurface`,
  'await show(fanChart((await freeze().fit(surface)).forecast({ horizon: 5 }).tfr()));',
];

async function tryInBrowser(t, page) {
  const cell = (index) => page.locator('.code_cell').nth(index);
  const kernelReady = () =>
    page.waitForFunction(() => {
      const kernel = globalThis.Jupyter?.notebook?.kernel;
      return kernel?.is_connected() && kernel.info_reply.banner && !Jupyter.notebook.kernel_busy;
    });
  /** Types into the last cell, in place of what it held. */
  async function type(code) {
    await page.keyboard.press('Escape');
    await page.evaluate((text) => {
      const last = Jupyter.notebook.get_cell(-1);
      last.set_text(text);
      Jupyter.notebook.select(Jupyter.notebook.ncells() - 1);
      Jupyter.notebook.edit_mode();
      last.code_mirror.execCommand('goDocEnd');
    }, code);
  }
  async function execute(code, expected) {
    await type(code);
    await page.keyboard.press('Control+Enter');
    await cell(2).locator('.output').getByText(expected).first().waitFor();
  }

  await kernelReady();
  await t.test('runs a notebook, and shows its table and its chart', async () => {
    await page.evaluate(() => Jupyter.notebook.execute_all_cells());
    assert.match(await cell(0).locator('.output .lexis-table').innerText(), /MADEUP/);
    const image = cell(1).locator('.output img');
    assert.ok((await image.evaluate((img) => img.decode().then(() => img.naturalWidth))) > 500);
  });

  await t.test('completes with Tab, and explains with Shift-Tab', async () => {
    await type('surface.completedF');
    await page.keyboard.press('Tab');
    await cell(2).getByText('completedFertility').first().waitFor();
    await type('show');
    await page.keyboard.press('Shift+Tab');
    await page.locator('#tooltip').getByText('Shows charts and results').waitFor();
  });

  await t.test(
    'draws one progress bar; the stop button ends the workers, not the kernel',
    async () => {
      await execute(
        `import { mixture } from 'lexis-lab';\nawait mixture().fit(surface, { chains: 2, warmup: 100, draws: 20000 });`,
        /mixture.*%/,
      );
      assert.equal(await cell(2).locator('progress').count(), 1);
      await page.locator('[data-jupyter-action="jupyter-notebook:interrupt-kernel"]').click();
      await cell(2).getByText('Interrupted.').waitFor();
      await cell(2).locator('progress').waitFor({ state: 'detached' });
      await execute(
        '`${(process.report.getReport() as any).workers.length} workers, ${surface.population}`',
        '0 workers, MADEUP',
      );
    },
  );

  await t.test('restarts with no variables', async () => {
    await page.evaluate(() => Jupyter.notebook.restart_kernel({ confirm: false }));
    await kernelReady();
    await execute('surface', "Cannot find name 'surface'");
  });
}

test(
  'in the classic Notebook, in Chromium',
  needsPrograms('jupyter-notebook', 'chromium'),
  async (t) => {
    const { stdout: version } = await run(findProgram('jupyter-notebook'), ['--version']);
    if (!version.startsWith('6.')) return t.skip(`this drives Notebook 6, not ${version.trim()}`);
    const folder = scratchFolder(t);
    writeNotebook(join(folder, 'try.ipynb'), [...CELLS, '']);
    await withJupyter(folder, findProgram('jupyter-notebook'), async (url) => {
      const page = await (await openChromium(t)).newPage();
      page.setDefaultTimeout(90_000);
      await page.goto(url('notebooks/try.ipynb'));
      await tryInBrowser(t, page);
    });
  },
);

test('nbconvert', needsPrograms('jupyter-nbconvert'), async (t) => {
  const folder = scratchFolder(t);
  const options = { cwd: folder, env: { ...process.env, ...isolated(folder) } };
  const nbconvert = (...args) =>
    run(findProgram('jupyter-nbconvert'), ['--to=notebook', ...args], options);
  await lexisLab(['lab', '--kernel-only'], options);
  writeNotebook(join(folder, 'good.ipynb'), CELLS);

  await t.test('executes a notebook, and stops at a failing cell with its reason', async () => {
    writeNotebook(join(folder, 'mistaken.ipynb'), [`throw new RangeError('no ' + 'such cohort');`]);
    await assert.rejects(
      nbconvert('--execute', 'good.ipynb', 'mistaken.ipynb'),
      /RangeError: no such cohort/,
    );
    const { data } = readJson(folder, 'good.nbconvert.ipynb').cells[1].outputs.at(-1);
    assert.ok('image/png' in data && MIME.vega in data);
  });

  await t.test("finds our notebooks and the runner's valid, and no other", async () => {
    assert.equal((await lexisLab(['run', 'good.ipynb', '--save'], options)).code, 0);
    const complaints = async (...paths) => {
      const { stderr } = await nbconvert('--output-dir=checked', ...paths).catch((error) => error);
      return stderr
        .split('\n')
        .filter((line) => line && !/\] (Converting|Writing|Making)/.test(line));
    };
    const ours = notebooksIn(join(root, 'notebooks')).map(({ path }) => path);
    assert.deepEqual(await complaints('good.ipynb', join('book', 'good.ipynb'), ...ours), []);
    writeNotebook(join(folder, 'invalid.ipynb'), [{ cell_type: 'code', source: '' }]);
    assert.match((await complaints('invalid.ipynb')).join(), /Notebook JSON is invalid/);
  });
});
