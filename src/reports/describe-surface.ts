import { yearRuns } from '../readers/messages.js';
import { SHAPE_NAMES } from '../demography/shape.js';
import { agesInWords, type Surface } from '../demography/surface.js';

/** What a surface holds, in words. */
export function contentsOf({ rates, births, exposure, source }: Surface): string {
  if (source.tfrOnly) return 'TFRs';
  const counts = [births && 'births', exposure && 'exposure'].filter(Boolean);
  return (
    counts.length < 2 && rates.some((rate) => rate >= 0) ? ['rates', ...counts] : counts
  ).join(' and ');
}

/** The birth orders that a surface has, and their years. */
function ordersInWords({ orders, years, ages }: Surface): string[] {
  if (!orders) return [];
  const known = years.filter((_, row) =>
    ages.some((_, i) => orders[0][row * ages.length + i] >= 0),
  );
  return [`birth orders 1 to ${orders.length}+ in ${yearRuns(known)}`];
}

/** One line of what was understood: population, years, ages, shape, unit and source. */
export function describeSurface(surface: Surface): string {
  const { population, label, name, shape, source } = surface;
  const hasRates = surface.rates.some((rate) => rate >= 0);
  const shown = hasRates ? surface.rates : (surface.births ?? surface.exposure ?? surface.rates);
  const missing = shown.filter(Number.isNaN).length;
  const facts = [
    `${surface.firstYear}–${surface.lastYear}`,
    agesInWords(surface),
    ...(source.tfrOnly ? [] : [`${shape} (${SHAPE_NAMES[shape]})`, contentsOf(surface)]),
    ...ordersInWords(surface),
    ...(missing > 0
      ? [`${missing} missing ${source.tfrOnly ? 'year' : 'cell'}${missing > 1 ? 's' : ''}`]
      : []),
  ];
  const who = name === population ? label : `${population}, ${label}`;
  const origin = `${source.name}${source.release ? `, release of ${source.release}` : ''}`;
  const unit =
    hasRates && !source.tfrOnly && !source.notes?.some((note) => note.startsWith('The rates are'))
      ? ['The rates are per woman.']
      : [];
  return [`${who}: ${facts.join(', ')}, from ${origin}.`, ...unit, ...(source.notes ?? [])].join(
    ' ',
  );
}
