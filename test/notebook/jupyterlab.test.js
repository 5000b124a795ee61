import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { findProgram } from '#lib/notebook/programs.js';
import { lexisLab, scratchFolder } from '../support/cli.js';
import { withJupyter } from '../support/jupyter.js';
import {
  eventually,
  isolated,
  needsPrograms,
  openChromium,
  readJson,
  SURFACE_CELL,
  writeNotebook,
} from '../support/notebooks.js';

/* global jupyterapp */

/** A program of JupyterLab's own installation. The PATH may name an older one first. */
function besideLab(name) {
  const lab = findProgram('jupyter-lab');
  const path = lab && join(dirname(realpathSync(lab)), name);
  return path && existsSync(path) ? path : undefined;
}
const needsBesideLab = (name, ...others) =>
  besideLab(name) ? needsPrograms(...others) : { skip: `${name} not installed beside jupyter-lab` };

/** The page gets `jupyterapp`, and the server asks the internet for no news or extensions. */
const OPTIONS = [
  '--LabApp.expose_app_in_browser=True',
  '--JupyterNotebookApp.expose_app_in_browser=True',
  '--LabApp.news_url=None',
  '--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate',
  '--LabApp.extension_manager=readonly',
];

const SCHEDULES = `${SURFACE_CELL}
import { barChart, scheduleChart } from 'lexis-lab';
scheduleChart(surface, { years: [1970, 1990, 2005] })`;
const WIDE = `barChart([{ age: 'young', rate: 0.125 }, { age: 'old', rate: 0.0625 }], { x: 'age', y: 'rate', width: 1600 })`;
const OWN = `show({
  title: 'My own', mark: 'point', width: 'container',
  data: { values: [{ x: 1, place: 'north' }, { x: 2, place: 'south' }] },
  encoding: { x: { field: 'x', type: 'quantitative' }, color: { field: 'place' } },
})`;

function chooseDarkTheme(folder) {
  const settings = join(
    isolated(folder).JUPYTER_CONFIG_DIR,
    'lab/user-settings/@jupyterlab/apputils-extension',
  );
  mkdirSync(settings, { recursive: true });
  writeFileSync(
    join(settings, 'themes.jupyterlab-settings'),
    JSON.stringify({ theme: 'JupyterLab Dark' }),
  );
}

/** The header, the parent's header and the content of a message on Jupyter's web socket. */
function decode(frame) {
  const offset = (index) => Number(frame.readBigUInt64LE(8 * (index + 1)));
  const part = (index) => JSON.parse(frame.subarray(offset(index), offset(index + 1)));
  return { header: part(1), parent: part(2), content: part(4) };
}

/** Opens a notebook, and keeps all that the page and the kernel say to each other. */
async function openNotebook(t, address) {
  const page = await (await openChromium(t)).newPage({ viewport: { width: 1280, height: 2000 } });
  page.setDefaultTimeout(90_000);
  const [sent, received, warnings] = [[], [], []];
  page.on('console', (message) => message.type() === 'warning' && warnings.push(message.text()));
  page.on('websocket', (socket) => {
    if (!socket.url().includes('/api/kernels/')) return;
    socket.on('framesent', ({ payload }) => sent.push(decode(payload)));
    socket.on('framereceived', ({ payload }) => received.push(decode(payload)));
  });
  await page.goto(address);
  await page.waitForFunction(() => {
    const kernel = globalThis.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel;
    return kernel?.connectionStatus === 'connected' && kernel.status === 'idle';
  });
  const command = (id) => page.evaluate((id) => void jupyterapp.commands.execute(id), id);
  const cell = (index) => page.locator('.jp-Notebook .jp-CodeCell').nth(index);
  const output = (index) => cell(index).locator('.jp-OutputArea');
  async function legendOf(index) {
    const labels = output(index).locator('.role-legend-label text');
    await labels.first().waitFor();
    return labels.allTextContents();
  }
  return { page, sent, received, warnings, command, cell, output, legendOf };
}

async function tryLab(t, folder, lab) {
  const { page, sent, received, warnings, command, cell, output, legendOf } = lab;
  const SCRATCH = 5;
  async function type(code) {
    await cell(SCRATCH).locator('.cm-content').fill(code);
  }
  async function execute(code, expected) {
    await type(code);
    await page.keyboard.press('Control+Enter');
    await output(SCRATCH).getByText(expected).first().waitFor();
  }
  const stop = () =>
    page.locator('.jp-NotebookPanel [data-command="notebook:interrupt-kernel"]').click();
  await command('notebook:run-all-cells');

  await t.test("charts keep their legends, and so does a user's own", async () => {
    assert.deepEqual(await legendOf(0), ['1970', '1990', '2005']);
    assert.deepEqual(await legendOf(2), ['north', 'south']);
    assert.deepEqual(
      warnings.filter((text) => /vega|legend/i.test(text)),
      [],
    );
  });

  await t.test("a chart's text stays dark on its white ground under the dark theme", async () => {
    assert.equal(await page.locator('body').getAttribute('data-jp-theme-light'), 'false');
    const fillOf = (role) => output(0).locator(`.role-${role} text`).first().getAttribute('fill');
    assert.deepEqual(
      [await fillOf('legend-label'), await fillOf('title-text')],
      ['#000', '#1a1a1a'],
    );
  });

  await t.test('a wide chart fits its cell, and its tooltips work', async () => {
    const chart = output(1).locator('svg.marks');
    const [drawn, room] = [await chart.boundingBox(), await output(1).boundingBox()];
    assert.ok(Number(await chart.getAttribute('width')) > room.width);
    assert.ok(drawn.x + drawn.width <= room.x + room.width);
    await chart.locator('.role-mark path').last().hover();
    await page.locator('#vg-tooltip-element').getByText('0.0625').waitFor();
  });

  await t.test('an error stops "Run all", and is saved as an error', async () => {
    await output(3).getByText('RangeError: no <such> cohort').waitFor();
    await eventually(() => received.some(({ content }) => content.status === 'aborted'));
    await command('docmanager:save');
    const saved = () =>
      readJson(folder, 'try.ipynb').cells.map(({ outputs }) =>
        outputs.map((output) => output.output_type),
      );
    await eventually(() => saved()[3].length > 0);
    assert.deepEqual(saved().slice(2, 5), [['display_data'], ['error'], []]);
  });

  await t.test('Tab completes, and Shift-Tab explains', async () => {
    await type('surface.');
    await page.keyboard.press('Tab');
    await page.locator('.jp-Completer').getByText('completedFertility').first().click();
    assert.equal(
      await cell(SCRATCH).locator('.cm-content').innerText(),
      'surface.completedFertility',
    );
    await type('show');
    await page.keyboard.press('Shift+Tab');
    await page.locator('.jp-Tooltip').getByText('Shows charts and results').waitFor();
    await page.keyboard.press('Escape');
  });

  await t.test('a fit draws one progress bar, and the stop button ends its workers', async () => {
    const fit = `import { mixture } from 'lexis-lab';\nawait mixture().fit(surface, { chains: 2, warmup: 100, draws: 20000 });`;
    await execute(fit, /mixture.*%/);
    assert.equal(await output(SCRATCH).locator('progress').count(), 1);
    await stop();
    await output(SCRATCH).getByText('Interrupted.').waitFor();
    await output(SCRATCH).locator('progress').waitFor({ state: 'detached' });
    await execute(
      '`${(process.report.getReport() as any).workers.length} workers, ${surface.population}`',
      '0 workers, MADEUP',
    );
  });

  await t.test('the stop button ends a busy loop', async () => {
    await execute(`console.log('looping'); for (;;);`, 'looping');
    await stop();
    await output(SCRATCH).getByText('Interrupted.').waitFor();
  });

  await t.test('a console loads the history, and every request gets its own reply', async () => {
    await command('notebook:create-console');
    const requests = () => sent.filter(({ header }) => header.msg_type.endsWith('_request'));
    const replyTo = ({ header }) =>
      received.find(
        (message) =>
          message.parent.msg_id === header.msg_id && message.header.msg_type.endsWith('_reply'),
      );
    await eventually(() => received.some(({ content }) => content.history?.[1]?.[2] === WIDE));
    for (const request of requests()) {
      const { header, content } = await eventually(() => replyTo(request));
      assert.equal(header.msg_type, request.header.msg_type.replace('request', 'reply'));
      if (header.msg_type !== 'execute_reply') assert.equal(content.status, 'ok', header.msg_type);
    }
  });
}

test('in JupyterLab, in Chromium', needsPrograms('jupyter-lab', 'chromium'), async (t) => {
  const folder = scratchFolder(t);
  chooseDarkTheme(folder);
  const failing = `throw new RangeError('no <such> cohort');`;
  writeNotebook(join(folder, 'try.ipynb'), [SCHEDULES, WIDE, OWN, failing, `'not run'`, '']);
  const use = async (url) => tryLab(t, folder, await openNotebook(t, url('lab/tree/try.ipynb')));
  await withJupyter(folder, findProgram('jupyter-lab'), use, OPTIONS);
});

test(
  'in Notebook 7, a chart keeps its legend and an error shows',
  needsBesideLab('jupyter-notebook', 'chromium'),
  async (t) => {
    const program = besideLab('jupyter-notebook');
    const { stdout: version } = await promisify(execFile)(program, ['--version']);
    if (parseInt(version) < 7) return t.skip(`this drives Notebook 7, not ${version.trim()}`);
    const folder = scratchFolder(t);
    writeNotebook(join(folder, 'try.ipynb'), [SCHEDULES, 'surface.until(1800)']);
    async function use(url) {
      const { command, output, legendOf } = await openNotebook(t, url('notebooks/try.ipynb'));
      await command('notebook:run-all-cells');
      assert.deepEqual(await legendOf(0), ['1970', '1990', '2005']);
      await output(1).getByText('InputError').waitFor();
    }
    await withJupyter(folder, program, use, OPTIONS);
  },
);

test(
  'nbclient records results and errors, and can go on after one',
  needsBesideLab('jupyter-execute'),
  async (t) => {
    const folder = scratchFolder(t);
    const options = { cwd: folder, env: { ...process.env, ...isolated(folder) } };
    await lexisLab(['lab', '--kernel-only'], options);
    writeNotebook(join(folder, 'try.ipynb'), [
      `let n = 1; console.log('one');`,
      `throw new RangeError('two');`,
      'n + 2',
    ]);
    await promisify(execFile)(
      besideLab('jupyter-execute'),
      ['--allow-errors', '--inplace', 'try.ipynb'],
      options,
    );
    const { cells, metadata } = readJson(folder, 'try.ipynb');
    assert.deepEqual(
      cells.map(({ execution_count, outputs }) => [
        execution_count,
        ...outputs.map(({ output_type }) => output_type),
      ]),
      [
        [1, 'stream'],
        [2, 'error'],
        [3, 'execute_result'],
      ],
    );
    assert.equal(cells[1].outputs[0].ename, 'RangeError');
    assert.equal(metadata.language_info.name, 'typescript');
  },
);
