// What the accuracy tests share: their data, forecasts from an origin, and Markdown tables.
import { readFileSync } from 'node:fs';
import { csvParse, tsvParse } from 'd3-dsv';
import { loadAll, pooled } from 'lexis-lab';
import { SUMS_OF_OTHERS } from '#lib/evaluation/design.js';
import { knownBy } from '#lib/models/framework/reference.js';
import { realFile } from '../../test/support/real-data.js';

export const QUIET = { onWarning() {}, onProgress() {} };

/** The populations of a real file or folder, without those that are sums of others. */
export async function populationsOf(name) {
  const all = await loadAll(realFile(name));
  return all.filter(({ population }) => !SUMS_OF_OTHERS.includes(population));
}

/** The rows of a real file. */
export function rowsOf(name) {
  return (name.endsWith('.csv') ? csvParse : tsvParse)(readFileSync(realFile(name), 'utf8'));
}

/** Forecasts some populations from an origin, with `pooled` trained on the reference to then. */
export async function* forecastsFrom(surfaces, whole, origin, options) {
  const reference = knownBy(whole, origin);
  const model = pooled({ training: 'reference' });
  for (const surface of surfaces) {
    const fit = await model.fit(surface.until(Math.min(origin, surface.lastYear)), {
      reference,
      ...QUIET,
    });
    const horizon = options.horizon + origin - fit.surface.lastYear;
    yield { surface, forecast: fit.forecast({ ...options, horizon, ...QUIET }) };
  }
}

export const percent = (share) => `${(100 * share).toFixed(1)}%`;

export function printTable(rows) {
  const headings = Object.keys(rows[0]);
  const lines = [headings, headings.map(() => '---'), ...rows.map(Object.values)];
  console.log(`${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}\n`);
}
