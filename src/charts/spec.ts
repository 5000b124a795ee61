import { AXIS_ROOM, axisEncoding, axisTitle, frameOf, type Frame } from './axes.js';
import type { VegaLiteSpec } from './chart.js';
import type { Datum, Figure, Layer } from './figure.js';
import { legendLayer, seriesStyles } from './legend.js';
import { layerSpecs } from './marks.js';
import type { ChartRule } from './options.js';
import { wrap } from './text.js';
import { FONT_SIZES, THEME } from './theme.js';

/** How a chart is to be laid out. */
export interface Layout {
  /** The pixels across that it may take. */
  room: number;
  tooltips: boolean;
}

/** Reference lines, and their labels. */
export function ruleLayers(axis: 'x' | 'y', rules: readonly ChartRule[] = []): Layer[] {
  const lines = rules.map((rule) => ({ [axis]: typeof rule === 'number' ? rule : rule.at }));
  const labels = rules.flatMap((rule) =>
    typeof rule === 'number' ? [] : [{ [axis]: rule.at, text: rule.label }],
  );
  return [
    { mark: 'rule', data: lines, colour: 'grey', dashed: true, size: 1 },
    { mark: 'text', data: labels, beside: true },
  ];
}

/** A datum as JSON keeps it: no NaN, and no more digits than a picture or a tooltip needs. */
function tidy(datum: Datum): Record<string, unknown> {
  const row: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(datum)) {
    if (value === undefined) continue;
    if (key === 'series') row[key] = String(value);
    else if (typeof value !== 'number' || Number.isInteger(value)) row[key] = value;
    else if (!Number.isFinite(value)) row[key] = null;
    else row[key] = Math.abs(value) < 100 ? +value.toPrecision(6) : +value.toFixed(4);
  }
  return row;
}

/** Each panel's heading, in lines that fit over it. */
function headingsOf({ panels, width }: Frame): Map<string, string> {
  const lines = (panel: string): string[] => wrap(panel, width + 14, FONT_SIZES.axis, true);
  return new Map(panels.map((panel) => [panel, lines(panel).join('\n')]));
}

function rowsOf(layers: readonly Layer[], frame: Frame): object[] {
  const headings = headingsOf(frame);
  return layers.flatMap(({ data }, layer) =>
    data.flatMap((datum) => {
      const row = { layer, ...tidy(datum) };
      const panels = datum.panel === undefined ? frame.panels : [datum.panel];
      return panels.length > 0
        ? panels.map((panel) => ({ ...row, panel: headings.get(panel) }))
        : [row];
    }),
  );
}

/** Panels in rows, with one title for all the x axes and one for all the y axes. */
function inPanels({ options }: Figure, frame: Frame, plot: object): VegaLiteSpec {
  const { panels, columns, width, height } = frame;
  const scale = {
    x: options.freeX ? 'independent' : 'shared',
    y: options.freeY ? 'independent' : 'shared',
  };
  // The limit cuts only a single word that is too long.
  const header = { title: null, labelLimit: width + 30, labelExpr: "split(datum.value, '\\n')" };
  const grid = {
    facet: { field: 'panel', type: 'nominal', sort: [...headingsOf(frame).values()], header },
    columns,
    spacing: { row: 12, column: 18 },
    spec: plot,
    resolve: { scale, axis: { x: 'independent' } },
  };
  const titled = (inner: object, text: string[] | null, orient: string): VegaLiteSpec => {
    const style = { anchor: 'middle', fontSize: FONT_SIZES.axis, fontWeight: 'normal', offset: 9 };
    return { ...(text && { title: { text, orient, ...style } }), vconcat: [inner] };
  };
  const tall = Math.ceil(panels.length / columns) * (height + 30);
  const across = titled(grid, axisTitle(options.xTitle, columns * width), 'bottom');
  return { vconcat: [titled(across, axisTitle(options.yTitle, tall), 'left')] };
}

/** A title and a subtitle, broken into lines no wider than `width`. */
export function heading(
  title: string,
  subtitle: string | undefined,
  width: number,
  fontSize: number,
): object {
  if (!title && !subtitle) return {};
  return {
    title: {
      text: wrap(title, width, fontSize, true),
      fontSize,
      limit: width + 20,
      ...(subtitle && { subtitle: wrap(subtitle, width, FONT_SIZES.subtitle) }),
    },
  };
}

/** A figure as Vega-Lite, without its heading and theme, and about how wide it comes out. */
export function figureSpec(given: Figure, layout: Layout): { spec: VegaLiteSpec; width: number } {
  const { options } = given;
  const layers = [
    ...given.layers,
    ...ruleLayers('x', options.xRules),
    ...ruleLayers('y', options.yRules),
  ].filter(({ data }) => data.length > 0);
  const figure = { ...given, layers };
  const frame = frameOf(figure, layout.room);
  const width = Math.max(
    frame.columns * frame.width + AXIS_ROOM,
    options.width ? 280 : layout.room - 30,
  );
  const styles = seriesStyles(layers);
  const scene = {
    figure,
    styles,
    x: axisEncoding(figure, frame, 'x'),
    y: axisEncoding(figure, frame, 'y'),
    tooltips: layout.tooltips,
  };
  const plot = {
    width: frame.width,
    height: frame.height,
    layer: [
      ...layers.flatMap((layer, index) => layerSpecs(layer, index, scene)),
      ...(styles.length > 0 ? [legendLayer(styles, options.legendTitle, width - AXIS_ROOM)] : []),
    ],
  };
  const body = frame.panels.length > 0 ? inPanels(figure, frame, plot) : plot;
  return { spec: { data: { values: rowsOf(layers, frame) }, ...body }, width };
}

/** A whole Vega-Lite document. Its own copy of plain JSON, so that the caller may change it. */
export function documentSpec(alt: string, body: object): VegaLiteSpec {
  const $schema = 'https://vega.github.io/schema/vega-lite/v6.json';
  return JSON.parse(JSON.stringify({ $schema, description: alt, config: THEME, ...body }));
}
