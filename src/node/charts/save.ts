import { createRequire } from 'node:module';
import { extname } from 'node:path';
import { Chart } from '../../charts/chart.js';
import { vegaLoader } from '../../charts/svg.js';
import { InputError } from '../../core/errors.js';
import { enliven, narrow, watchCharts } from '../../reports/html/live-charts.js';
import { pageHtml, type Page } from '../../reports/html/page.js';
import { writeAtomically } from '../files.js';
import { bundleOf, loadBundledVega } from './vega-bundles.js';

vegaLoader.load = loadBundledVega;

const { resolve } = createRequire(import.meta.url);

const FONT_FILES = ['400Regular/Arimo_400Regular.ttf', '700Bold/Arimo_700Bold.ttf'];
/** Text with other letters than these needs the machine's own fonts, which are slow to load. */
const BEYOND_ARIMO =
  /[^\p{Script=Latin}\p{Script=Greek}\p{Script=Cyrillic}\p{Script=Inherited}\0-\u22ff]|[\u0530-\u1cff]/u;
const MAX_SCALE = 10;

/** Options of {@link saveChart}. */
export interface SaveChartOptions {
  /** A PNG's pixels for each pixel of the layout. Default 2. */
  scale?: number;
}

/**
 * resvg paints a translucent mark or a clipped group on a layer of its own, and aborts the whole
 * process if that layer lies far off the canvas. So marks get translucent paint, which needs no
 * layer, and each clipped group gets an unseen mark at the plot's corner.
 */
function withLayersOnCanvas(svg: string): string {
  return svg
    .replace(
      /(<(?:path|line|text) [^>]*?) opacity=("[^"]*")/g,
      '$1 fill-opacity=$2 stroke-opacity=$2',
    )
    .replace(
      /<g [^>]*clip-path=[^>]*[^/]>/g,
      '$&<rect width="1" height="1" fill="white" fill-opacity="0"/>',
    );
}

/** A chart as a PNG, with the size at which to show it. */
export async function chartPng(
  chart: Chart,
  { scale = 2 }: SaveChartOptions = {},
): Promise<{ bytes: Uint8Array; width: number; height: number }> {
  if (!(scale >= 0.1 && scale <= MAX_SCALE)) {
    throw new InputError(`A PNG's scale is ${scale}: give a number from 0.1 to ${MAX_SCALE}.`);
  }
  const [svg, { Resvg }] = await Promise.all([chart.toSvg(), import('@resvg/resvg-js')]);
  const font = {
    fontFiles: FONT_FILES.map((file) => resolve(`@expo-google-fonts/arimo/${file}`)),
    defaultFontFamily: 'Arimo',
    loadSystemFonts: BEYOND_ARIMO.test(svg),
  };
  const drawing = new Resvg(withLayersOnCanvas(svg), {
    font,
    fitTo: { mode: 'zoom', value: scale },
  });
  return { bytes: drawing.render().asPng(), width: drawing.width, height: drawing.height };
}

/** The script that gives the figures of `chartHtml` their tooltips, with all that it needs. */
export async function chartScript(): Promise<string> {
  const libraries = await Promise.all((['vega', 'vega-lite', 'vega-embed'] as const).map(bundleOf));
  const ours = `(() => {\n${[narrow, enliven, watchCharts].join('\n')}\nwatchCharts();\n})();`;
  // Inside a script element, these would end it or hide its end.
  return [...libraries, ours].join(';\n').replace(/<(?=\/script|!--)/gi, '\\x3c');
}

/** A report as one HTML file's text, with its charts' pictures and their script inside. */
export async function selfContainedHtml(page: Page): Promise<string> {
  return pageHtml(page, await chartScript());
}

/**
 * Writes a chart in the format of the path's ending: `.svg`, `.png`, `.html` (with tooltips, and
 * no need of a network) or `.json` (Vega-Lite).
 *
 * @example `await saveChart(fanChart(forecast.tfr()), 'tfr.png')`
 */
export async function saveChart(
  chart: Chart,
  path: string,
  options: SaveChartOptions = {},
): Promise<void> {
  if (!(chart instanceof Chart)) {
    throw new InputError(
      'saveChart takes a chart and then a path: pass, say, fanChart(forecast.tfr()).',
    );
  }
  switch (extname(path).toLowerCase()) {
    case '.svg':
      return writeAtomically(path, await chart.toSvg());
    case '.png':
      return writeAtomically(path, (await chartPng(chart, options)).bytes);
    case '.html':
      return writeAtomically(
        path,
        await selfContainedHtml({ title: chart.title || 'Chart', blocks: [chart] }),
      );
    case '.json':
      return writeAtomically(path, `${JSON.stringify(chart.toSpec())}\n`);
    default:
      throw new InputError(
        `${path} names no format of chart: end it in .svg, .png, .html or .json.`,
      );
  }
}
