import { InputError } from '../core/errors.js';
import { PAGE_WIDTH } from './axes.js';
import { Chart, type VegaLiteSpec } from './chart.js';
import { describe, titleWith } from './describe.js';
import {
  distinct,
  extent,
  labelsOf,
  valuesOf,
  withDefaults,
  type Figure,
  type Layer,
  type Shading,
} from './figure.js';
import { withNames } from './names.js';
import type { ChartOptions } from './options.js';
import { documentSpec, figureSpec, heading, type Layout } from './spec.js';
import { renderSvg } from './svg.js';
import { FONT_SIZES } from './theme.js';

/** A chart that can lay itself out in the room that it is given. */
export abstract class Drawing extends Chart {
  /** The chart with its heading, as a part of a specification. */
  abstract layOut(layout: Layout): VegaLiteSpec;

  toSpec(): VegaLiteSpec {
    return documentSpec(this.alt, this.layOut({ room: PAGE_WIDTH, tooltips: true }));
  }

  toSvg(): Promise<string> {
    return renderSvg(documentSpec(this.alt, this.layOut({ room: PAGE_WIDTH, tooltips: false })));
  }
}

/** Vega draws an empty chart when a logarithmic scale meets zero. */
function requirePositiveIfLog({ layers, options }: Figure, axis: 'x' | 'y'): void {
  if (!options[`${axis}Log`]) return;
  const [lowest] = extent(valuesOf(layers, axis, `${axis}2`));
  if (lowest > 0) return;
  throw new InputError(
    `A logarithmic ${axis} axis cannot show ${lowest}: leave out the values that are not positive, and use points in place of bars.`,
  );
}

/** A chart of one figure. */
export class Plot extends Drawing {
  readonly figure: Figure;

  constructor(figure: Figure) {
    super();
    this.figure = withNames(figure);
    for (const axis of ['x', 'y'] as const) requirePositiveIfLog(figure, axis);
  }

  get title(): string {
    return titleWith(this.figure.options.title ?? '', this.figure.labels);
  }

  get alt(): string {
    return describe(this.figure, this.title);
  }

  with(...others: Chart[]): Chart {
    const figures = [this, ...others].map(figureOf);
    const options = figures.map((figure) => figure.options);
    return new Plot({
      kind: this.figure.kind,
      layers: figures.flatMap(({ layers }) => layers),
      labels: distinct(figures.flatMap(({ labels }) => labels)),
      shading: figures.find(({ shading }) => shading)?.shading,
      options: {
        ...options.reduceRight(withDefaults),
        xRules: distinct(options.flatMap(({ xRules }) => xRules)),
        yRules: distinct(options.flatMap(({ yRules }) => yRules)),
      },
    });
  }

  withOptions(options: ChartOptions): Chart {
    return new Plot({
      ...this.figure,
      options: withDefaults(this.figure.options, options),
      labels: distinct([...this.figure.labels, ...labelsOf(options)]),
    });
  }

  layOut(layout: Layout): VegaLiteSpec {
    const { spec, width } = figureSpec(this.figure, layout);
    return {
      ...heading(this.title, this.figure.options.subtitle, width, FONT_SIZES.title),
      ...spec,
    };
  }
}

/** The figure of a chart that is to be combined with others. */
export function figureOf(chart: Chart): Figure {
  if (chart instanceof Plot) return chart.figure;
  throw new InputError(
    'Only single charts can be combined: pass the results of functions such as lineChart, and make small multiples last.',
  );
}

/** A chart of some layers. It is refused if they hold nothing. */
export function plot(
  kind: string,
  layers: Layer[],
  options: ChartOptions,
  shading?: Shading,
): Chart {
  const drawn = layers.filter(({ data }) => data.length > 0);
  if (drawn.length === 0) {
    const name = options.title ? ` "${options.title}"` : '';
    throw new InputError(
      `The ${kind.toLowerCase()}${name} has nothing to draw: give it at least one value.`,
    );
  }
  return new Plot({ kind, layers: drawn, options, labels: distinct(labelsOf(options)), shading });
}
