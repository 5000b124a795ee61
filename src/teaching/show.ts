import { Chart, type CustomSpec } from '../charts/chart.js';
import { CustomChart, isCustomSpec } from '../charts/custom.js';
import { InputError } from '../core/errors.js';
import { host, type Display } from '../core/host.js';
import { Tabular } from '../core/table.js';
import { Scorecard } from '../evaluation/scorecard.js';
import { chartDisplay } from './chart-display.js';
import { MIME } from './mime.js';

let queue: Promise<unknown> = Promise.resolve();

/** Whether a cell's last value is shown as by {@link show}. */
export function isShowable(value: unknown): value is Chart | Tabular {
  return value instanceof Chart || value instanceof Tabular;
}

function tableDisplay(item: Tabular): Display {
  const table = item.toTable();
  const data: Display['data'] = { 'text/html': table.toHtml(), 'text/plain': table.toText() };
  // The book gathers scorecards on its first page.
  if (item instanceof Scorecard) data[MIME.scorecard] = item.toData();
  return { data, metadata: {} };
}

function toShowable(item: unknown): Chart | Tabular {
  if (isShowable(item)) return item;
  if (isCustomSpec(item)) return new CustomChart(item);
  const fix =
    item instanceof Promise
      ? 'put `await` before the call that made it'
      : 'wrap rows in `new Table(rows)`, give a Vega-Lite specification its `mark`, or use console.log';
  throw new InputError(`show takes charts, tables and results: ${fix}.`);
}

/**
 * Shows charts and results under the running cell, in order. It also takes Vega-Lite specifications
 * of your own. Outside a notebook it prints tables as text, and a chart's description.
 *
 * @example
 * ```ts
 * await show(fit, fanChart(fit.forecast().tfr()));
 * ```
 */
export function show(...items: (Chart | Tabular | CustomSpec)[]): Promise<void> {
  const showables = items.map(toShowable);
  const shown = queue.then(async () => {
    for (const item of showables) {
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
