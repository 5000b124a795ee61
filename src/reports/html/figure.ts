import type { VegaLiteSpec } from '../../charts/chart.js';
import { escapeHtml } from '../../core/html.js';

/** The styles of {@link chartHtml}'s figures. */
export const CHART_CSS = `
.lexis-chart { margin: 1.5rem 0; padding: 0; background: white; color: #1a1a1a; }
.lexis-chart img, .lexis-chart svg { display: block; max-width: 100%; height: auto; }
.lexis-chart .mark-rect { shape-rendering: crispEdges; }
.lexis-chart figcaption { font: 13px/1.35 Arimo, Arial, sans-serif; color: #505050; }
.lexis-chart figcaption strong { display: block; font-size: 15px; color: #1a1a1a; }
@media print { .lexis-chart { break-inside: avoid; } }
`;

/**
 * A figure that shows `fallback`, a picture as HTML, until the script of `chartScript` replaces it
 * with a live chart. So it needs no script to be read, and no network for its tooltips.
 */
export function chartHtml(spec: VegaLiteSpec, fallback: string): string {
  const json = JSON.stringify(spec).replaceAll('<', '\\u003c');
  const alt = escapeHtml(String(spec.description ?? ''));
  return `<figure class="lexis-chart"><div role="img" aria-label="${alt}">${fallback}</div><script type="application/json">${json}</script></figure>`;
}
