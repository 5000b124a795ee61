import type { Chart } from '../charts/chart.js';
import { compileSpec } from '../charts/svg.js';
import { host, type Display } from '../core/host.js';
import { MIME } from './mime.js';

const VEGA_5 = 'https://vega.github.io/schema/vega/v5.json';

/**
 * Shrinks a chart to its cell. A page has one such style sheet, which its first chart supplies, so
 * this one also lays out the menu that the charts of other notebooks have.
 */
const EMBED_CSS = [
  '.vega-embed{position:relative}',
  '.vega-embed svg.marks{max-width:100%;height:auto}',
  '.vega-embed .mark-rect{shape-rendering:crispEdges}',
  '.vega-embed summary svg{width:14px;height:14px}',
  '.vega-embed .vega-actions a{margin-right:1em}',
].join('');

/** Tooltips find their marks in an SVG that has been shrunk, but not on a canvas. */
const EMBED_OPTIONS = { renderer: 'svg', actions: false, defaultStyle: EMBED_CSS };

/** A dark front end would otherwise write white text on the chart's white background. */
const USER_META = { embedOptions: { theme: null } };

/**
 * A chart in every form that a front end may pick. It is compiled here, because JupyterLab's own
 * Vega-Lite is an old one that drops our legends.
 */
export async function chartDisplay(chart: Chart): Promise<Display> {
  const svg = await chart.toSvg();
  const spec = chart.toSpec();
  const data = {
    [MIME.vega]: { ...(await compileSpec(spec)), $schema: VEGA_5, usermeta: USER_META },
    [MIME.vegaLite]: spec,
    'text/plain': chart.alt,
  };
  const metadata = { [MIME.vega]: { embed_options: EMBED_OPTIONS } };
  if (!host.png) return { data: { ...data, 'image/svg+xml': svg }, metadata };
  const { base64, width, height } = await host.png(svg);
  return {
    data: { ...data, 'image/png': base64 },
    metadata: { ...metadata, 'image/png': { width, height, alt: chart.alt } },
  };
}
