import type { VegaLiteSpec } from './chart.js';
import { categoriesOf, extent, valuesOf, type Figure, type Layer } from './figure.js';
import type { SeriesStyle } from './legend.js';
import { COLOURS, DASHED, DOTTED, FONT_SIZES, SOLID } from './theme.js';

/** What the layers of one figure share. */
export interface Scene {
  figure: Figure;
  styles: readonly SeriesStyle[];
  x: object;
  y: object;
  /** Whether to add what only a pointer can use. */
  tooltips: boolean;
}

/** Text stands to the right of its position, or to the left near the plot's right edge. */
function besideMark({ layers, options }: Figure): object {
  const [low, high] = options.xDomain ?? extent(valuesOf(layers, 'x', 'x2'));
  const nearEdge = low < high ? `datum.x > ${low + 0.8 * (high - low)}` : 'false';
  return {
    align: { expr: `${nearEdge} ? 'right' : 'left'` },
    dx: { expr: `${nearEdge} ? -4 : 4` },
    baseline: 'bottom',
    dy: -2,
  };
}

function markOf(layer: Layer, figure: Figure): object {
  const { opacity, size } = layer;
  const [first] = layer.data;
  const dashes = layer.dashed && { strokeDash: DASHED };
  switch (layer.mark) {
    case 'line':
      return { type: 'line', strokeWidth: size ?? 1.8, strokeJoin: 'round', opacity, ...dashes };
    case 'band':
      return { type: 'area', opacity: opacity ?? 0.2 };
    case 'point':
      return {
        type: 'point',
        filled: !layer.hollow,
        size: size ?? 32,
        strokeWidth: 1.3,
        opacity: opacity ?? 0.9,
      };
    case 'bar':
      return { type: 'bar', opacity };
    case 'rule':
      return { type: 'rule', strokeWidth: size ?? 1.2, opacity, ...dashes };
    case 'cell':
      // Cells at numbers overlap a little, or rounding would leave seams between them.
      return {
        type: 'rect',
        ...('x2' in first && { x2Offset: 0.5 }),
        ...('y2' in first && { y2Offset: -0.5 }),
      };
    case 'polygon':
      return { type: 'line', interpolate: 'linear-closed', filled: true, opacity: opacity ?? 0.55 };
    case 'text':
      return { type: 'text', fontSize: FONT_SIZES.label, ...(layer.beside && besideMark(figure)) };
  }
}

/** The ends of the colour scale of a figure's cells. A diverging one is even about its centre. */
export function shadingDomain({ layers, shading }: Figure): number[] {
  const [low, high] = shading?.domain ?? extent(valuesOf(layers, 'value'));
  if (!shading?.diverging) return [low, high];
  const { centre = 0 } = shading;
  const reach = Math.max(high - centre, centre - low) || 1;
  return [centre - reach, centre + reach];
}

function cellColour({ figure }: Scene): object {
  const { title, diverging } = figure.shading!;
  const colour = {
    field: 'value',
    type: 'quantitative',
    scale: {
      domain: shadingDomain(figure),
      clamp: true,
      ...(diverging ? { scheme: 'redblue', reverse: true } : { scheme: 'viridis' }),
    },
  };
  const legend = { title, gradientLength: 260, tickCount: 4, labelSeparation: 8, format: 'f' };
  return { fill: { ...colour, legend } };
}

function seriesEncoding(layer: Layer, { styles, figure }: Scene): object {
  const own = { value: COLOURS[layer.colour ?? (layer.mark === 'text' ? 'black' : 'blue')] };
  if (layer.data[0].series === undefined) return { color: own };
  const series = { field: 'series', type: 'nominal' };
  const scale = { domain: styles.map((s) => s.name), range: styles.map((s) => s.colour) };
  const repeats = styles.filter(({ dash }) => dash === DOTTED).map(({ name }) => name);
  const whenRepeated = (value: unknown, otherwise: unknown): object => ({
    condition: { test: { field: 'series', oneOf: repeats }, value },
    value: otherwise,
  });
  const offset = categoriesOf(figure.layers, 'y').length > 0 ? 'yOffset' : 'xOffset';
  const varied = repeats.length > 0;
  return {
    color: layer.plain ? own : { ...series, scale, legend: null },
    ...(varied &&
      layer.mark === 'line' &&
      !layer.dashed && { strokeDash: whenRepeated(DOTTED, SOLID) }),
    ...(varied && layer.mark === 'point' && { shape: whenRepeated('diamond', 'circle') }),
    ...(layer.dodge && { [offset]: { ...series, sort: null } }),
  };
}

function positionEncoding(layer: Layer, scene: Scene): object {
  const [first] = layer.data;
  const encoding: Record<string, object> = {};
  for (const axis of ['x', 'y'] as const) {
    if (!(axis in first)) continue;
    const isNumber = categoriesOf(scene.figure.layers, axis).length === 0;
    const stacks = isNumber && (layer.mark === 'bar' || layer.mark === 'band');
    encoding[axis] = { ...scene[axis], ...(stacks && { stack: null }) };
    if (`${axis}2` in first) encoding[`${axis}2`] = { field: `${axis}2` };
  }
  if (layer.mark === 'text' && !('y' in first)) encoding.y = { value: 14 };
  if (layer.mark === 'text' && !('x' in first)) encoding.x = { value: 2 };
  if (layer.mark === 'text') encoding.text = { field: 'text' };
  if (layer.mark === 'polygon') encoding.order = { value: null };
  if ('group' in first) encoding.detail = { field: 'group' };
  return encoding;
}

function tooltipOf(layer: Layer, { figure }: Scene): object[] {
  const [first] = layer.data;
  const { xTitle, yTitle, legendTitle } = figure.options;
  const titles = {
    series: legendTitle ?? 'Series',
    text: 'Name',
    x: xTitle || 'x',
    y: yTitle || 'y',
    value: figure.shading?.title,
    lower: 'Lower end',
    upper: 'Upper end',
  };
  return Object.entries(titles)
    .filter(([field]) => field in first)
    .map(([field, name]) => {
      // Vega-Lite writes the title into an expression.
      const title = name?.replace(/["\\\s]/g, ' ');
      return { field: `${field}Middle` in first ? `${field}Middle` : field, title };
    });
}

/** Makes the text on a cell white where the cell is dark. */
function contrastColour({ figure }: Scene): object {
  const [low, high] = shadingDomain(figure);
  const share = `(datum.value - ${low}) / ${high - low || 1}`;
  const test = figure.shading?.diverging ? `abs(${share} - 0.5) > 0.3` : `${share} < 0.55`;
  return { color: { condition: { test, value: 'white' }, value: COLOURS.black } };
}

function colourEncoding(layer: Layer, scene: Scene): object {
  if (layer.mark === 'cell') return cellColour(scene);
  const { shading } = scene.figure;
  const isLost = layer.mark === 'rule' && layer.colour === 'grey' && shading && !shading.diverging;
  if (isLost) return { color: { value: 'white' } };
  return 'value' in layer.data[0] ? contrastColour(scene) : seriesEncoding(layer, scene);
}

/** The Vega-Lite layers that draw the rows numbered `index`. */
export function layerSpecs(layer: Layer, index: number, scene: Scene): VegaLiteSpec[] {
  const { xDomain, yDomain } = scene.figure.options;
  const clip = Boolean(xDomain ?? yDomain) && layer.mark !== 'text';
  const position = positionEncoding(layer, scene);
  // Text may overhang the plot, so it is not clipped: what stands beyond an axis is left out.
  const inView = Object.entries({ x: xDomain, y: yDomain })
    .filter(([field, range]) => range && layer.mark === 'text' && field in layer.data[0])
    .map(([field, range]) => ({ filter: { field, range } }));
  const transform = [{ filter: `datum.layer === ${index}` }, ...inView];
  const tooltip = scene.tooltips && { tooltip: tooltipOf(layer, scene) };
  const pointable = ['point', 'bar', 'cell'].includes(layer.mark);
  const drawn = {
    transform,
    mark: { ...markOf(layer, scene.figure), clip },
    encoding: { ...position, ...colourEncoding(layer, scene), ...(pointable && tooltip) },
  };
  if (layer.mark !== 'line' || !tooltip) return [drawn];
  // A line is one mark, so unseen points along it carry its tooltips.
  const mark = { type: 'circle', size: 160, opacity: 0, clip };
  return [drawn, { transform, mark, encoding: { ...position, ...tooltip } }];
}
