import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findProgram } from '#lib/notebook/programs.js';

/** Marks a text as a Markdown cell for `writeNotebook`. */
export const prose = (source) => ({ cell_type: 'markdown', source });

/** Writes a notebook. A plain string is a code cell. */
export function writeNotebook(path, cells) {
  const code = (source) => ({ cell_type: 'code', source, execution_count: null, outputs: [] });
  const notebook = {
    cells: cells.map((cell, index) => ({
      id: `cell-${index}`,
      metadata: {},
      ...(typeof cell === 'string' ? code(cell) : cell),
    })),
    metadata: { kernelspec: { name: 'lexis-lab', display_name: 'TypeScript (lexis-lab)' } },
    nbformat: 4,
    nbformat_minor: 5,
  };
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, JSON.stringify(notebook));
  return path;
}

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

function textOfOutput({ output_type, text = [], data, traceback }) {
  if (output_type === 'execute_result') return [data['text/plain'], '\n'].flat();
  return output_type === 'error' ? traceback.map((line) => `${line}\n`) : text;
}

/** All that a cell printed, with its last value and its error. */
export const printed = (cell) => cell.outputs.flatMap(textOfOutput).join('');

/** Variables that keep a command away from the network, the user's cache and the user's Jupyter. */
export function isolated(folder) {
  return {
    LEXIS_LAB_OFFLINE: '1',
    LEXIS_LAB_DATA: '',
    LEXIS_LAB_FULL: '',
    LEXIS_LAB_CACHE: join(folder, '.cache'),
    JUPYTER_DATA_DIR: join(folder, '.jupyter', 'data'),
    JUPYTER_CONFIG_DIR: join(folder, '.jupyter', 'config'),
    JUPYTER_RUNTIME_DIR: join(folder, '.jupyter', 'runtime'),
    IPYTHONDIR: join(folder, '.jupyter', 'ipython'),
  };
}

/** Options for a test that needs these programs: it reports itself as skipped without them. */
export function needsPrograms(...names) {
  const absent = names.filter((name) => !findProgram(name));
  return { skip: absent.length > 0 && `${absent.join(', ')} not installed` };
}

export function isRunning(pid) {
  try {
    return process.kill(pid, 0) && !/\) Z /.test(linuxState(pid));
  } catch {
    return false;
  }
}

/** An orphan that has ended stays listed, as a zombie, where nothing collects it. */
const linuxState = (pid) =>
  process.platform === 'linux' ? readFileSync(`/proc/${pid}/stat`, 'utf8') : '';

/** Waits until `condition` gives something, and returns that. */
export async function eventually(condition, seconds = 120) {
  for (const deadline = Date.now() + 1000 * seconds; Date.now() < deadline;) {
    const result = await condition();
    if (result) return result;
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  throw new Error(`Never became true: ${condition}`);
}

/** A headless Chromium, which closes when the test `t` ends. */
export async function openChromium(t) {
  const { chromium } = await import('playwright-core');
  const browser = await chromium.launch({ executablePath: findProgram('chromium') });
  t.after(() => browser.close());
  return browser;
}

/** A cell that declares `surface`: made-up births of `women` at each age. */
export const SURFACE_CELL = `import { Surface, fanChart, freeze, show } from 'lexis-lab';
const [firstYear, firstAge, lastAge, women] = [1960, 15, 49, 50000];
const births: number[] = [];
for (let year = 0; year < 50; year++) {
  for (let age = firstAge; age <= lastAge; age++) {
    const level = 0.12 + 0.02 * Math.sin(year / 5);
    births.push(Math.round(women * level * Math.exp(-0.5 * ((age - 26 - year / 15) / 5.5) ** 2)));
  }
}
const exposure = births.map(() => women);
const surface = new Surface({ population: 'MADEUP', shape: 'RR', firstYear, firstAge, lastAge, births, exposure });`;
