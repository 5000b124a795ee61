import { formatValue } from '../core/table.js';
import { categoriesOf, extent, valuesOf, type Figure } from './figure.js';
import { inProse } from './text.js';

/** What a surface's label says of its data, which no title may lose. */
const DATA_MARKS = ['simulated', 'split from age groups'];
const MOST_LABELS = 3;

/** A title followed by the labels that it lacks. Of many labels, only the marks are kept. */
export function titleWith(title: string, labels: readonly string[]): string {
  const lacking = labels.filter((label) => !title.includes(label));
  const joint = /[?!.]$/.test(title) ? ' ' : ': ';
  if (lacking.length <= MOST_LABELS) return [title, inProse(lacking)].filter(Boolean).join(joint);
  const marks = DATA_MARKS.filter((mark) => lacking.some((label) => label.includes(mark))).map(
    (mark) => (lacking.every((label) => label.includes(mark)) ? mark : `some ${mark}`),
  );
  const start = title || `${labels.length} populations`;
  return marks.length > 0 ? `${start} (${marks.join(', ')})` : start;
}

function span(values: readonly unknown[]): string {
  const [low, high] = extent(values).map(formatValue);
  return low === high ? `at ${low}` : `from ${low} to ${high}`;
}

function describeAxis({ layers, options }: Figure, axis: 'x' | 'y'): string {
  const categories = categoriesOf(layers, axis);
  const values = valuesOf(layers, axis, `${axis}2`);
  if (values.length === 0) return '';
  const content = categories.length > 0 ? inProse(categories) : span(values);
  const parts = [options[`${axis}Title`], content].filter(Boolean);
  return `${axis === 'x' ? 'Across' : 'Up'}: ${parts.join(', ')}`;
}

/** Joins sentences, and gives each one full stop. */
export function sentences(parts: readonly (string | false | undefined)[]): string {
  return parts.flatMap((part) => (part ? [part.replace(/(?<![.?!])$/, '.')] : [])).join(' ');
}

/** Alt text: the kind of chart, its title, its axes with their ranges, its series and panels. */
export function describe(figure: Figure, title: string): string {
  const { kind, layers, options, shading } = figure;
  if (options.alt) return sentences([title, options.alt]);
  const series = valuesOf(layers, 'series');
  const panels = valuesOf(layers, 'panel');
  return sentences([
    kind,
    title,
    options.subtitle,
    describeAxis(figure, 'x'),
    describeAxis(figure, 'y'),
    shading && `Colour: ${shading.title}, ${span(valuesOf(layers, 'value'))}`,
    series.length > 0 && `Series: ${inProse(series)}`,
    panels.length > 0 && `Panels: ${inProse(panels)}`,
  ]);
}
