import type { VegaLiteSpec } from './chart.js';
import { extent, spread, valuesOf, type Layer } from './figure.js';
import { textWidth } from './text.js';
import {
  COLOURS,
  DASHED,
  DOTTED,
  FONT_SIZES,
  gradedColour,
  SERIES_COLOURS,
  SOLID,
} from './theme.js';

/** How one series looks, wherever it is drawn. */
export interface SeriesStyle {
  name: string;
  colour: string;
  /** Its lines' dashes, unless their layer is dashed. */
  dash: number[];
  /** The layer that the legend shows it by. */
  layer: Layer;
  inLegend: boolean;
}

const PROMINENCE: Layer['mark'][] = ['line', 'bar', 'point', 'polygon', 'rule', 'band', 'text'];
const GRADED_IN_LEGEND = 7;
const SYMBOL_ROOM = 40;

/** A style for each series. Many numbered series are graded, and the legend shows a few. */
export function seriesStyles(layers: readonly Layer[]): SeriesStyle[] {
  const names = valuesOf(layers, 'series');
  const numbers = names.filter((name) => typeof name === 'number').sort((a, b) => a - b);
  const graded = numbers.length > SERIES_COLOURS.length ? numbers : [];
  const [first, last] = extent(graded);
  const shown = spread(graded, GRADED_IN_LEGEND);
  const owners = layers
    .filter((layer) => !layer.plain)
    .sort((a, b) => PROMINENCE.indexOf(a.mark) - PROMINENCE.indexOf(b.mark))
    .map((layer) => ({ layer, names: new Set(layer.data.map(({ series }) => series)) }));
  const taken = owners.filter((owner) => !owner.names.has(undefined)).map((o) => o.layer.colour);
  const free = SERIES_COLOURS.filter((colour) => !taken.includes(colour));
  const palette = free.length > 0 ? free : SERIES_COLOURS;

  let used = 0;
  const ordered = [...numbers, ...names.filter((name) => typeof name === 'string')];
  return ordered.map((key) => {
    const { layer } = owners.find((owner) => owner.names.has(key))!;
    const style = { name: String(key), layer, dash: SOLID, inLegend: true };
    if (layer.colour) return { ...style, colour: COLOURS[layer.colour] };
    if (typeof key === 'number' && graded.length > 0) {
      const colour = gradedColour((key - first) / (last - first));
      return { ...style, colour, inLegend: shown.includes(key) };
    }
    const round = Math.floor(used / palette.length);
    const colour = COLOURS[palette[used++ % palette.length]];
    return { ...style, colour, dash: round === 0 ? SOLID : DOTTED };
  });
}

function symbolOf({ layer, dash }: SeriesStyle): Record<string, unknown> {
  if (layer.mark === 'line' || layer.mark === 'rule') {
    return { shape: 'stroke', size: 300, strokeWidth: 2, strokeDash: layer.dashed ? DASHED : dash };
  }
  // A small shape with a thick outline looks filled, and leaves the fill scale to heat maps.
  const filled = { size: 20, strokeWidth: 5, strokeDash: SOLID };
  if (layer.mark !== 'point') return { ...filled, shape: 'square' };
  if (layer.hollow) return { ...filled, shape: 'circle', size: 40, strokeWidth: 1.5 };
  return { ...filled, shape: dash === SOLID ? 'circle' : 'diamond', size: 16, strokeWidth: 4 };
}

/** A layer with no marks, whose legend shows each series as a line, a point or a patch. */
export function legendLayer(
  styles: readonly SeriesStyle[],
  title: string | undefined,
  width: number,
): VegaLiteSpec {
  const entries = styles.filter((style) => style.inLegend);
  const domain = entries.map(({ name }) => name);
  const symbols = entries.map(symbolOf);
  const widths = domain.map((name) => textWidth(name, FONT_SIZES.axis) + SYMBOL_ROOM);
  const fitsOneRow = widths.reduce((total, each) => total + each) <= width;
  const columns = fitsOneRow ? domain.length : Math.max(1, Math.floor(width / Math.max(...widths)));
  const channel = (name: string, range: unknown[]): object => ({
    // Vega-Lite merges the legends of one field, so this is not the one that the marks use.
    field: 'key',
    type: name === 'shape' ? 'nominal' : 'ordinal',
    scale: { type: 'ordinal', domain, range },
    legend: { title: title ?? null, columns, symbolLimit: 0, clipHeight: 14 },
  });
  const styled = Object.keys(symbols[0]).map((key) => [
    key,
    channel(
      key,
      symbols.map((s) => s[key]),
    ),
  ]);
  return {
    transform: [{ filter: 'false' }],
    mark: { type: 'point', opacity: 1 },
    encoding: {
      stroke: channel(
        'stroke',
        entries.map(({ colour }) => colour),
      ),
      ...Object.fromEntries(styled),
    },
  };
}
