import { inTermsOf } from '../../core/option-names.js';
import { ambiguity, yearRuns } from '../messages.js';
import type { LoadOptions } from '../options.js';
import type { Layers } from './quantities.js';

/** Leaves out the years after the present, unless the jump-off asks for them. It warns either way. */
export function dropProjections(
  who: string,
  layers: Layers,
  { jumpOff = 0 }: LoadOptions,
  warnings: Set<string>,
): void {
  const { schedules } = layers.rates ?? layers.births ?? {};
  const present = new Date().getFullYear();
  const future = [...(schedules?.keys() ?? [])].filter((year) => year > present);
  if (future.length === 0) return;
  const limit = Math.max(present, jumpOff);
  const [kept, dropped] = [
    future.filter((year) => year <= limit),
    future.filter((year) => year > limit),
  ];
  if (dropped.length === schedules!.size) {
    throw ambiguity(
      `${who} has only years after the present (${yearRuns(future)})`,
      'give a table of observations',
      [{ options: { jumpOff: Math.max(...future) }, when: 'to take these projections as data' }],
    );
  }
  for (const layer of Object.values(layers))
    for (const year of dropped) layer.schedules.delete(year);
  warnings.add(
    kept.length > 0
      ? `The years ${yearRuns(kept)} of ${who} are projections, but are taken as data because the jump-off asks for them.`
      : `The years ${yearRuns(dropped)} of ${who} are projections, and were left out. The last years before them may be projections too: ${inTermsOf({ library: 'surface.until', command: '--jump-off' })} sets the last year to use.`,
  );
}
