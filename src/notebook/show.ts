import { InputError } from '../core/errors.js';
import { Tabular } from '../core/table.js';
import { inKernel, publish } from './display.js';
import { type Display } from './nbformat.js';

let queue: Promise<unknown> = Promise.resolve();

/** Whether {@link show} takes this value. */
export function isShowable(value: unknown): value is Tabular {
  return value instanceof Tabular;
}

async function displayOf(item: Tabular): Promise<Display> {
  const table = item.toTable();
  return { data: { 'text/html': table.toHtml(), 'text/plain': table.toText() }, metadata: {} };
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
export function show(...items: Tabular[]): Promise<void> {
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
      if (inKernel()) publish(await displayOf(item));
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
