import { Chart } from '../../charts/chart.js';
import { sketchOf } from '../../charts/sketch.js';
import { host } from '../../core/host.js';
import { escapeHtml } from '../../core/html.js';
import { Tabular } from '../../core/table.js';
import { CHART_CSS, chartHtml } from './figure.js';

/** A part of a page. A string is a paragraph. All text is escaped, but for `html`. */
export type Block =
  | string
  | Chart
  | Tabular
  | { heading: string }
  | { list: readonly string[] }
  | { warning: string }
  | { assumption: string }
  | { code: string }
  | { section: readonly Block[]; id: string }
  | { html: string };

/** A report: one page that needs no other file and no network. */
export interface Page {
  title: string;
  /** A line under the title. */
  subtitle?: string;
  blocks: readonly Block[];
  /** What the `html` of its blocks needs. */
  style?: string;
  script?: string;
}

const PAGE_CSS = `
:root { color-scheme: light; }
body { margin: 0; background: white; color: #1a1a1a; font: 16px/1.55 system-ui, Arial, sans-serif; }
main { max-width: 720px; margin: 0 auto; padding: 1.5rem 1rem 3rem; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 1.7rem; line-height: 1.2; }
h2 { margin: 2.2rem 0 0.6rem; padding-bottom: 0.2rem; border-bottom: 1px solid #ddd; font-size: 1.25rem; }
ul { padding-left: 1.2rem; }
li { margin: 0.4rem 0; }
pre { padding: 0.8rem; border-radius: 4px; background: #f4f4f4; font-size: 0.85rem; white-space: pre-wrap; }
table { border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
th, td { padding: 0.25rem 0.6rem; border-bottom: 1px solid #e4e4e4; }
th { border-bottom-color: #999; vertical-align: bottom; }
.subtitle, .note { margin: 0.4rem 0; color: #505050; }
.caption { margin-bottom: 0.3rem; }
.warning { padding: 0.5rem 0.8rem; border-left: 4px solid #d55e00; background: #fdf3ec; }
.assumption { padding: 0.5rem 0.8rem; border-left: 4px solid #0072b2; background: #eef5fa; }
@media (max-width: 480px) { h1 { font-size: 1.4rem; } th, td { padding: 0.25rem 0.35rem; } table { font-size: 0.82rem; } }
`;

/** Nothing is fetched. Vega compiles its expressions with `Function`, hence the `eval`. */
const POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'unsafe-inline' 'unsafe-eval'";

function element(tag: string, text: string): string {
  return `<${tag}>${escapeHtml(text)}</${tag}>`;
}

async function blockHtml(block: Block): Promise<string> {
  if (typeof block === 'string') return element('p', block);
  if (block instanceof Chart)
    return chartHtml(block.toSpec(), sketchOf(block) ?? (await block.toSvg()));
  if (block instanceof Tabular) return block.toTable().toHtml();
  if ('html' in block) return block.html;
  if ('section' in block)
    return `<section id="${block.id}">${await blocksHtml(block.section)}</section>`;
  if ('heading' in block) return element('h2', block.heading);
  if ('list' in block) return `<ul>${block.list.map((item) => element('li', item)).join('')}</ul>`;
  if ('code' in block) return `<pre>${element('code', block.code)}</pre>`;
  if ('assumption' in block) return `<p class="assumption">${escapeHtml(block.assumption)}</p>`;
  return `<p class="warning"><strong>Warning:</strong> ${escapeHtml(block.warning)}</p>`;
}

async function blocksHtml(blocks: readonly Block[]): Promise<string> {
  const parts = [];
  for (const block of blocks) parts.push(await blockHtml(block));
  return parts.join('\n');
}

/** A page as HTML. Without `chartScript`, its charts stay pictures. */
export async function pageHtml(
  { title, subtitle, blocks, style = '', script }: Page,
  chartScript?: string,
): Promise<string> {
  const scripts = [script, chartScript].map((code) => (code ? `<script>${code}</script>` : ''));
  return `<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta name="generator" content="lexis-lab">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
${element('title', title)}
<style>${PAGE_CSS}${CHART_CSS}${style}</style>
</head>
<body>
<main>
${element('h1', title)}
${subtitle ? `<p class="subtitle">${escapeHtml(subtitle)}</p>` : ''}
${await blocksHtml(blocks)}
</main>
${scripts.join('')}
</body>
</html>
`;
}

/** A page as one HTML file's text. Its charts have tooltips if the host has their script. */
export async function selfContainedHtml(page: Page): Promise<string> {
  const hasCharts = page.blocks.some((block) => block instanceof Chart);
  return pageHtml(page, hasCharts ? await host.chartScript?.() : undefined);
}
