// Loading Vega and drawing a report's fans with it takes longer than all the rest of a forecast.
// So the pictures that a page shows until its charts come to life are written here, straight as SVG.
import { escapeHtml } from '../core/html.js';
import { AXIS_ROOM, axisTitle, frameOf, numberAxis, PAGE_WIDTH, type Frame } from './axes.js';
import type { Chart } from './chart.js';
import { extent, valuesOf, type Datum, type Figure, type Layer } from './figure.js';
import { seriesStyles, type SeriesStyle } from './legend.js';
import { Plot } from './plot.js';
import { groupBy } from './rows.js';
import { textWidth, wrap } from './text.js';
import { COLOURS, DASHED, FONT, FONT_SIZES, SOLID, THEME } from './theme.js';
import { niceEnds, ticksOf } from './ticks.js';

const MARKS: Layer['mark'][] = ['line', 'band', 'point', 'rule'];
const UNSUPPORTED = [
  'xLog',
  'yLog',
  'xDomain',
  'yDomain',
  'freeX',
  'freeY',
  'legendTitle',
] as const;
const LINE_HEIGHT = 1.2;
const TICK = 5;
/** The room under a panel for its labels, and that over it for its heading. */
const BELOW = 22;
const ABOVE = 22;
const COLUMN_GAP = 18;

/** Where an axis puts its values. */
interface Scale {
  at(value: Datum['x']): number;
  ticks: [number, string][];
  grid: boolean;
}

type Attributes = Record<string, string | number | undefined>;

const rounded = (pixels: number): number => Math.round(10 * pixels) / 10;

function tag(name: string, attributes: Attributes, content?: string): string {
  const pairs = Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ` ${key}="${escapeHtml(String(value))}"`);
  return `<${name}${pairs.join('')}${content === undefined ? '/>' : `>${content}</${name}>`}`;
}

function text(words: string, x: number, y: number, style: Attributes = {}): string {
  return tag('text', { x: rounded(x), y: rounded(y), ...style }, escapeHtml(words));
}

function moved(x: number, y: number, parts: readonly string[], turn = ''): string {
  return tag('g', { transform: `translate(${rounded(x)} ${rounded(y)})${turn}` }, parts.join(''));
}

/** Whether a figure has only what a sketch can show: plain numbers, as lines, bands and points. */
function isSimple({ layers, options }: Figure): boolean {
  const { xRules = [], yRules = [] } = options;
  const spreads = (['x', 'y'] as const).every((axis) => {
    const values = valuesOf(layers, axis, `${axis}2`);
    const [low, high] = extent(values);
    return high - low > 1e-4 && values.every(Number.isFinite);
  });
  return (
    spreads &&
    xRules.length + yRules.length === 0 &&
    !UNSUPPORTED.some((key) => options[key]) &&
    layers.every(({ mark, data: [first] }) => {
      const isPlaced = 'x' in first && 'y' in first && !('x2' in first);
      return MARKS.includes(mark) && isPlaced;
    })
  );
}

function scaleOf(figure: Figure, frame: Frame, axis: 'x' | 'y'): Scale {
  const { scale, axis: guide } = numberAxis(figure, frame, axis);
  const length = axis === 'x' ? frame.width : frame.height;
  const values = valuesOf(figure.layers, axis, `${axis}2`);
  const [least, most] = extent(scale.zero ? [0, ...values] : values);
  const { padding = 0 } = scale;
  const margin = ((most - least) * padding) / (length - 2 * padding);
  const [low, high] = scale.nice ? niceEnds(least, most) : [least - margin, most + margin];
  return {
    at(value) {
      const share = (Number(value) - low) / (high - low);
      return rounded(length * (axis === 'x' ? share : 1 - share));
    },
    ticks: ticksOf(low, high, guide.tickCount),
    grid: guide.grid,
  };
}

/** A mark of this layer and series, given its outline. */
function markOf(layer: Layer, style: SeriesStyle | undefined, d: string): string {
  const { mark, opacity, size } = layer;
  const colour = style?.colour ?? COLOURS[layer.colour ?? 'blue'];
  if (mark === 'band') return tag('path', { d, fill: colour, opacity: opacity ?? 0.2 });
  if (mark === 'point' && !layer.hollow) {
    return tag('path', { d, fill: colour, opacity: opacity ?? 0.9 });
  }
  const dash = layer.dashed ? DASHED : (style?.dash ?? SOLID);
  return tag('path', {
    d,
    fill: 'none',
    stroke: colour,
    'stroke-width': mark === 'point' ? 1.3 : (size ?? (mark === 'line' ? 1.8 : 1.2)),
    'stroke-dasharray': dash === SOLID ? undefined : dash.join(' '),
    opacity,
  });
}

function circle(x: number, y: number, area = 32): string {
  const r = rounded(Math.sqrt(area) / 2);
  return `M${rounded(x - r)} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
}

/** The outline of one line, band, or set of points or rules. A missing value breaks it. */
function outlineOf({ mark, size }: Layer, data: readonly Datum[], x: Scale, y: Scale): string {
  const runs: Datum[][] = [[]];
  for (const datum of data.toSorted((a, b) => Number(a.x) - Number(b.x))) {
    if (typeof datum.y === 'number') runs.at(-1)!.push(datum);
    else runs.push([]);
  }
  const corner = (datum: Datum, key: 'y' | 'y2'): string => `${x.at(datum.x)} ${y.at(datum[key])}`;
  const outlines = runs.flatMap((run) => {
    if (mark === 'point') return run.map((datum) => circle(x.at(datum.x), y.at(datum.y), size));
    if (mark === 'rule') return run.map((datum) => `M${corner(datum, 'y')}V${y.at(datum.y2)}`);
    const back = mark === 'band' ? run.toReversed().map((datum) => corner(datum, 'y2')) : [];
    const corners = [...run.map((datum) => corner(datum, 'y')), ...back];
    return run.length > 0 ? `M${corners.join(' ')}` : [];
  });
  return outlines.join('');
}

/** A panel's grid, axes and labels. Only the first of a row has a y axis. */
function axesOf({ width, height }: Frame, x: Scale, y: Scale, isFirst: boolean): string {
  const { gridColor, tickColor, labelColor } = THEME.axis;
  const along = (scale: Scale, part: (at: number, label: string) => string): string =>
    scale.ticks.map(([value, label]) => part(scale.at(value), label)).join('');
  const grid = [
    x.grid ? along(x, (at) => `M${at} 0V${height}`) : '',
    y.grid ? along(y, (at) => `M0 ${at}H${width}`) : '',
  ];
  const lines = [
    `M0 ${height}H${width}${along(x, (at) => `M${at} ${height}v${TICK}`)}`,
    isFirst ? `M0 0V${height}${along(y, (at) => `M0 ${at}h-${TICK}`)}` : '',
  ];
  const labels = (anchor: string, content: string): string =>
    tag('g', { fill: labelColor, 'font-size': FONT_SIZES.label, 'text-anchor': anchor }, content);
  return [
    tag('path', { d: grid.join(''), stroke: gridColor }),
    tag('path', { d: lines.join(''), stroke: tickColor }),
    labels(
      'middle',
      along(x, (at, label) => text(label, at, height + 17)),
    ),
    isFirst
      ? labels(
          'end',
          along(y, (at, label) => text(label, -TICK - 2, at + 4)),
        )
      : '',
  ].join('');
}

/** The legend, in as many rows as `width` calls for, and its height. */
function legendOf(styles: readonly SeriesStyle[], width: number): [string[], number] {
  const rowHeight = 18;
  let [x, y] = [0, 0];
  const entries = styles
    .filter(({ inLegend }) => inLegend)
    .map((style) => {
      const { layer, name } = style;
      const room = textWidth(name, FONT_SIZES.axis) + 38;
      if (x > 0 && x + room > width) [x, y] = [0, y + rowHeight];
      const outline = { point: circle(9, 8), band: 'M3 2h12v12h-12' }[layer.mark as string];
      const symbol = markOf(layer, style, outline ?? 'M0 8h18');
      x += room;
      return moved(x - room, y, [symbol, text(name, 24, 12)]);
    });
  return [entries, entries.length > 0 ? y + rowHeight + 6 : 0];
}

/** Lines of text, one under another from y = 0, and their height. */
function linesOf(lines: readonly string[], size: number, style: Attributes): [string[], number] {
  const step = size * LINE_HEIGHT;
  const texts = lines.map((line, i) =>
    text(line, 0, size + i * step, { 'font-size': size, ...style }),
  );
  return [texts, lines.length * step];
}

/**
 * A chart as inline SVG that is laid out in `room` pixels, much as Vega would draw it. Undefined
 * if the chart has more than lines, bands and points on plain scales of numbers.
 */
export function sketchOf(chart: Chart, room = PAGE_WIDTH): string | undefined {
  if (!(chart instanceof Plot) || !isSimple(chart.figure)) return undefined;
  const { figure, title, alt } = chart;
  const { layers, options } = figure;
  const frame = frameOf(figure, room);
  const { width, height, columns, panels } = frame;
  if (panels.some((panel) => textWidth(panel, FONT_SIZES.axis, true) > width)) return undefined;
  const [x, y] = [scaleOf(figure, frame, 'x'), scaleOf(figure, frame, 'y')];
  const styles = seriesStyles(layers);
  const above = panels.length > 0 ? ABOVE : 0;
  const across = columns * (width + COLUMN_GAP) - COLUMN_GAP;
  const down = Math.max(1, Math.ceil(panels.length / columns)) * (above + height + BELOW);

  const plots = (panels.length > 0 ? panels : [undefined]).map((panel, i) => {
    const marks = layers.flatMap((layer) => {
      const shown = layer.data.filter((datum) => (datum.panel ?? panel) === panel);
      return groupBy(shown, ({ series, group }) => [series, group]).map((data) => {
        const style = styles.find(({ name }) => !layer.plain && name === String(data[0].series));
        return markOf(layer, style, outlineOf(layer, data, x, y));
      });
    });
    const heading = { 'text-anchor': 'middle', 'font-weight': 'bold' };
    return moved(
      (i % columns) * (width + COLUMN_GAP),
      Math.floor(i / columns) * (above + height + BELOW) + above,
      [
        panel ? text(panel, width / 2, -6, heading) : '',
        axesOf(frame, x, y, i % columns === 0),
        ...marks,
      ],
    );
  });

  const centred = { 'text-anchor': 'middle' };
  const [yTitle, yTitleRoom] = linesOf(
    axisTitle(options.yTitle, down - BELOW) ?? [],
    FONT_SIZES.axis,
    centred,
  );
  const labelRoom = Math.max(...y.ticks.map(([, label]) => textWidth(label, FONT_SIZES.label)));
  const left = yTitleRoom + labelRoom + 14;
  const textRoom = across + AXIS_ROOM - THEME.padding;
  const parts: string[] = [];
  let top = 0;
  const stack = (indent: number, [content, tall]: [string[], number], gap = 0): void => {
    parts.push(moved(indent, top, content));
    top += tall + gap;
  };
  const titleLines = title ? wrap(title, textRoom, FONT_SIZES.title, true) : [];
  stack(0, linesOf(titleLines, FONT_SIZES.title, { 'font-weight': 'bold' }), 2);
  const subtitleLines = options.subtitle
    ? wrap(options.subtitle, textRoom, FONT_SIZES.subtitle)
    : [];
  stack(0, linesOf(subtitleLines, FONT_SIZES.subtitle, { fill: THEME.title.subtitleColor }), 8);
  stack(left, legendOf(styles, across));
  parts.push(moved(0, top + (down - BELOW) / 2, yTitle, 'rotate(-90)'));
  stack(left, [plots, down], 2);
  stack(
    left + across / 2,
    linesOf(axisTitle(options.xTitle, across) ?? [], FONT_SIZES.axis, centred),
  );

  const pad = THEME.padding;
  const [wide, tall] = [Math.ceil(left + across) + 2 * pad + TICK, Math.ceil(top) + 2 * pad];
  const drawing = {
    ...{ role: 'img', 'aria-label': alt, width: wide, height: tall },
    viewBox: `${-pad} ${-pad} ${wide} ${tall}`,
    ...{ fill: COLOURS.black, 'font-family': FONT, 'font-size': FONT_SIZES.axis },
    'stroke-linejoin': 'round',
  };
  return tag('svg', drawing, parts.join(''));
}
