import { host, type VegaLibraries } from '../core/host.js';
import { escapeHtml } from '../core/html.js';
import type { VegaLiteSpec } from './chart.js';
import { textWidth } from './text.js';

function loadVega(): Promise<VegaLibraries> {
  return host.loadVega?.() ?? Promise.all([import('vega'), import('vega-lite')]);
}

/** The libraries are loaded at the first chart. */
let libraries: Promise<VegaLibraries> | undefined;

interface TextItem {
  fontSize?: number;
  fontWeight?: string | number;
  limit?: number;
}

/** Vega's own guess, without a canvas, is far too wide. Vega cuts text at its limit. */
function measure({ fontSize = 11, fontWeight, limit }: TextItem, text: unknown): number {
  const width = textWidth(String(text ?? ''), fontSize, fontWeight === 'bold');
  return limit && limit > 0 ? Math.min(width, limit + 1) : width;
}

/** A Vega-Lite specification as Vega. */
export async function compileSpec(spec: VegaLiteSpec): Promise<object> {
  const [, { compile }] = await (libraries ??= loadVega());
  return compile(spec as unknown as Parameters<typeof compile>[0]).spec;
}

/** Draws a specification as an SVG document that carries its alt text. */
export async function renderSvg(spec: VegaLiteSpec): Promise<string> {
  const [vega] = await (libraries ??= loadVega());
  (vega as unknown as { textMetrics: { width: typeof measure } }).textMetrics.width = measure;
  const view = new vega.View(vega.parse(await compileSpec(spec)), { renderer: 'none' });
  try {
    const svg = await view.toSVG();
    const label = `role="img" aria-label="${escapeHtml(String(spec.description))}"`;
    return (
      svg
        .replace('<svg ', () => `<svg ${label} `)
        // A thousandth of a pixel cannot be seen, and the digits are most of the file.
        .replace(/ (?:d|transform)="[^"]*"/g, (path) => path.replace(/(\.\d{3})\d+/g, '$1'))
        // Smoothed edges would show as seams between the cells of a heat map.
        .replaceAll('<g class="mark-rect ', '<g shape-rendering="crispEdges" class="mark-rect ')
        // XML has no way to write these, so one in a name would make the whole file unreadable.
        .replace(/(?![\t\n\r])[\p{Control}\p{Surrogate}\ufffe\uffff]/gu, ' ')
    );
  } finally {
    view.finalize();
  }
}
