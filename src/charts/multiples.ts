import { InputError } from '../core/errors.js';
import type { Chart, VegaLiteSpec } from './chart.js';
import { sentences, titleWith } from './describe.js';
import { distinct, labelsOf, valuesOf, withDefaults, type Figure, type Layer } from './figure.js';
import type { ChartOptions } from './options.js';
import { Drawing, figureOf, Plot } from './plot.js';
import { figureSpec, heading, ruleLayers, type Layout } from './spec.js';
import { FONT_SIZES } from './theme.js';

type Panel = { name: string; figure: Figure };

const GAP = 24;
const SHARED = ['xTitle', 'yTitle', 'xLog', 'yLog', 'xDomain', 'yDomain'] as const;

/** Charts of different things, side by side, each with its own axes and legend. */
class Grid extends Drawing {
  constructor(
    private readonly panels: readonly Panel[],
    private readonly options: ChartOptions,
  ) {
    super();
  }

  get title(): string {
    const labels = [...labelsOf(this.options), ...this.panels.flatMap((p) => p.figure.labels)];
    return titleWith(this.options.title ?? '', distinct(labels));
  }

  get alt(): string {
    const parts = this.panels.map(({ figure }) => new Plot(figure).alt);
    return sentences([this.title, this.options.subtitle, this.options.alt ?? parts.join(' ')]);
  }

  with(...others: Chart[]): Chart {
    const panels = this.panels.map(({ name, figure }) => ({
      name,
      figure: figureOf(new Plot(figure).with(...others)),
    }));
    return new Grid(panels, this.options);
  }

  withOptions(options: ChartOptions): Chart {
    return new Grid(this.panels, withDefaults(this.options, options));
  }

  layOut(layout: Layout): VegaLiteSpec {
    const { columns = Math.min(2, this.panels.length), subtitle } = this.options;
    const room = (layout.room - GAP * (columns - 1)) / columns + 10;
    // Where only some panels have a subtitle, a blank one keeps the others' headings level.
    const blank = this.panels.some(({ figure }) => figure.options.subtitle) ? ' ' : undefined;
    const concat = this.panels.map(({ name, figure }) => {
      const options = withDefaults(figure.options, { ...this.options, columns: undefined });
      const { spec, width } = figureSpec({ ...figure, options }, { ...layout, room });
      return {
        ...heading(name, figure.options.subtitle ?? blank, width, FONT_SIZES.axis + 1),
        ...spec,
      };
    });
    const channels = [
      'color',
      'fill',
      'stroke',
      'shape',
      'size',
      'strokeDash',
      'strokeWidth',
      'xOffset',
      'yOffset',
    ];
    return {
      ...heading(this.title, subtitle, layout.room - 30, FONT_SIZES.title),
      concat,
      columns,
      spacing: GAP,
      resolve: { scale: Object.fromEntries(channels.map((channel) => [channel, 'independent'])) },
    };
  }
}

function alike(figures: readonly Figure[], read: (figure: Figure) => unknown): boolean {
  return new Set(figures.map((figure) => JSON.stringify(read(figure)))).size === 1;
}

/** Names for charts that were given none: what differs between them. */
function panelNames(figures: readonly Figure[]): string[] {
  const titles = figures.map(({ options }) => options.title ?? '');
  const labels = figures.map((figure) => figure.labels.join(', '));
  const both = figures.map((figure) => new Plot(figure).title);
  const telling = [titles, labels, both].find((names) => new Set(names).size === figures.length);
  return telling ?? both.map((name, i) => `(${i + 1}) ${name}`.trim());
}

/** The layers of all panels. Those of one style become one, which draws much faster. */
function mergedLayers(panels: readonly Panel[]): Layer[] {
  const merged = new Map<string, Layer>();
  for (const { name, figure } of panels) {
    const { xRules, yRules } = figure.options;
    const layers = [...figure.layers, ...ruleLayers('x', xRules), ...ruleLayers('y', yRules)];
    for (const [position, { data, ...style }] of layers.entries()) {
      if (data.length === 0) continue;
      const key = JSON.stringify([position, style, Object.keys(data[0])]);
      const earlier = merged.get(key)?.data ?? [];
      merged.set(key, { ...style, data: earlier.concat(data.map((d) => ({ ...d, panel: name }))) });
    }
  }
  return [...merged.values()];
}

/**
 * Several charts as the panels of one, named by an object's keys or else by their titles. Charts
 * with the same axes share their scales and legend; others keep their own.
 *
 * @example `smallMultiples(surfaces.map((surface) => scheduleChart(surface)), { columns: 3 })`
 */
export function smallMultiples(
  charts: readonly Chart[] | Readonly<Record<string, Chart>>,
  options: ChartOptions = {},
): Chart {
  const figures = Object.values(charts).map(figureOf);
  if (figures.length === 0)
    throw new InputError('There are no small multiples: give at least one chart.');
  const names = Array.isArray(charts) ? panelNames(figures) : Object.keys(charts);
  const panels = figures.map((figure, i) => ({ name: names[i], figure }));
  const sameAxes =
    alike(figures, (figure) => [SHARED.map((key) => figure.options[key]), figure.shading]) &&
    figures.every(({ layers }) => valuesOf(layers, 'panel').length === 0);
  if (!sameAxes) return new Grid(panels, options);

  const [first] = figures;
  const common = (key: 'title' | 'subtitle'): string | undefined =>
    alike(figures, (figure) => figure.options[key]) ? first.options[key] : undefined;
  const inherited = {
    ...first.options,
    title: common('title'),
    subtitle: common('subtitle'),
    alt: undefined,
    width: undefined,
    height: undefined,
    xRules: [],
    yRules: [],
  };
  const labels = distinct(figures.flatMap((figure) => figure.labels));
  const layers = mergedLayers(panels);
  return new Plot({ ...first, layers, labels, options: inherited }).withOptions(options);
}
