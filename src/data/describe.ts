import { SHAPE_NAMES } from '../demography/shape.js';
import type { Surface } from '../demography/surface.js';

/** One line of what was understood: population, years, ages, shape, unit and source. */
export function describeSurface(surface: Surface): string {
  const { population, label, name, shape, source } = surface;
  const missing = surface.missing().length;
  const facts = [
    `${surface.firstYear}–${surface.lastYear}`,
    `ages ${surface.firstAge}–${surface.lastAge}`,
    `${shape} (${SHAPE_NAMES[shape]})`,
    surface.births && surface.exposure ? 'births and exposure' : 'rates per woman',
    ...(missing > 0 ? [`${missing} missing ${missing === 1 ? 'cell' : 'cells'}`] : []),
  ];
  const who = name === population ? label : `${population}, ${label}`;
  const origin = `${source.name}${source.release ? `, release of ${source.release}` : ''}`;
  return [`${who}: ${facts.join(', ')}, from ${origin}.`, ...(source.notes ?? [])].join(' ');
}
