import type { ChartOptions } from './options.js';

/** A Vega-Lite specification, as plain JSON. */
export type VegaLiteSpec = Record<string, unknown>;

/** A Vega-Lite specification of your own: a plain object, or a `TopLevelSpec` of `vega-lite`. */
export type CustomSpec =
  | VegaLiteSpec
  | Record<'mark', unknown>
  | Record<'layer', unknown>
  | Record<'spec', unknown>
  | Record<'concat', unknown>
  | Record<'hconcat', unknown>
  | Record<'vconcat', unknown>;

/** A chart, to `show` or to `saveChart`. It never changes: methods give new ones. */
export abstract class Chart {
  /** The title, with the label of the data that it draws. */
  abstract readonly title: string;
  /** What the chart shows, for readers who cannot see it. */
  abstract readonly alt: string;

  /** This chart with others drawn over it. Its own titles and options come first. */
  abstract with(...others: Chart[]): Chart;

  /** This chart with some options changed. */
  abstract withOptions(options: ChartOptions): Chart;

  /** The chart as Vega-Lite, with its data and tooltips. */
  abstract toSpec(): VegaLiteSpec;

  /** The chart as an SVG document. */
  abstract toSvg(): Promise<string>;

  /** The alt text. */
  toString(): string {
    return this.alt;
  }
}

Object.defineProperty(Chart.prototype, Symbol.for('nodejs.util.inspect.custom'), {
  value(this: Chart): string {
    return `[Chart: pass it to show() or saveChart()] ${this.alt}`;
  },
});
