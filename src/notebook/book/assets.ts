import { readdir, readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { chartScript } from '../../node/charts/vega-bundles.js';
import { CHART_CSS } from '../../reports/html/figure.js';
import { BOOK_CSS } from './style.js';

/** The styles, fonts and script that let the book open with no network, by their paths in it. */
export async function bookAssets(): Promise<Map<string, string | Uint8Array>> {
  const { resolve } = createRequire(import.meta.url);
  const katex = dirname(resolve('katex/dist/katex.min.css'));
  const codeCss = await readFile(resolve('highlight.js/styles/a11y-light.css'), 'utf8');
  const assets = new Map<string, string | Uint8Array>([
    ['assets/book.css', [codeCss, CHART_CSS, BOOK_CSS].join('\n')],
    ['assets/charts.js', await chartScript()],
    ['assets/katex.min.css', await readFile(join(katex, 'katex.min.css'))],
    ['assets/katex-licence.txt', await readFile(join(katex, '..', 'LICENSE'))],
  ]);
  // Browsers take WOFF2, which the stylesheet names first.
  for (const font of await readdir(join(katex, 'fonts'))) {
    if (!font.endsWith('.woff2')) continue;
    assets.set(`assets/fonts/${font}`, await readFile(join(katex, 'fonts', font)));
  }
  return assets;
}
