import { Chart } from '../charts/chart.js';
import { InputError } from '../core/errors.js';
import { host, type Display } from '../core/host.js';
import { Tabular } from '../core/table.js';
import { Scorecard } from '../evaluation/scorecard.js';
import { MIME } from './mime.js';

/** Our specifications keep to version 5, so that the front ends that go with it draw them. */
const VEGA_LITE_5 = 'https://vega.github.io/schema/vega-lite/v5.json';

let queue: Promise<unknown> = Promise.resolve();

/** Whether {@link show} takes this value. */
export function isShowable(value: unknown): value is Chart | Tabular {
  return value instanceof Chart || value instanceof Tabular;
}

async function chartDisplay(chart: Chart): Promise<Display> {
  const data = {
    [MIME.vegaLite]: { ...chart.toSpec(), $schema: VEGA_LITE_5 },
    'text/plain': chart.alt,
  };
  const svg = await chart.toSvg();
  if (!host.png) return { data: { ...data, 'image/svg+xml': svg }, metadata: {} };
  const { base64, width, height } = await host.png(svg);
  return {
    data: { ...data, 'image/png': base64 },
    metadata: { 'image/png': { width, height, alt: chart.alt } },
  };
}

function tableDisplay(item: Tabular): Display {
  const table = item.toTable();
  const data: Display['data'] = { 'text/html': table.toHtml(), 'text/plain': table.toText() };
  // The book gathers scorecards on its first page.
  if (item instanceof Scorecard) data[MIME.scorecard] = item.toData();
  return { data, metadata: {} };
}

/**
 * Shows charts and results under the running cell, in order. Outside a notebook it prints tables
 * as text, and a chart's description.
 *
 * @example
 * ```ts
 * await show(fit, fanChart(fit.forecast().tfr()));
 * ```
 */
export function show(...items: (Chart | Tabular)[]): Promise<void> {
  for (const item of items) {
    if (isShowable(item)) continue;
    const fix =
      (item as unknown) instanceof Promise
        ? 'put `await` before the call that made it'
        : 'wrap rows in `new Table(rows)`, or use console.log';
    throw new InputError(`show takes charts, tables and results: ${fix}.`);
  }
  const shown = queue.then(async () => {
    for (const item of items) {
      if (host.display)
        host.display(item instanceof Chart ? await chartDisplay(item) : tableDisplay(item));
      else console.log(String(item));
    }
  });
  queue = shown.catch(() => undefined);
  return shown;
}

/** Resolves when all that was passed to {@link show} has been sent. */
export async function allShown(): Promise<void> {
  await queue;
}
