import { extname } from 'node:path';
import { Chart, type CustomSpec } from '../../charts/chart.js';
import { CustomChart, isCustomSpec } from '../../charts/custom.js';
import { InputError } from '../../core/errors.js';
import { selfContainedHtml } from '../../reports/html/page.js';
import { writeAtomically } from '../files.js';
import { pngOf } from './png.js';

/** Options of {@link saveChart}. */
export interface SaveChartOptions {
  /** A PNG's pixels for each pixel of the layout. Default 2. */
  scale?: number;
}

/**
 * Writes a chart, or a Vega-Lite specification of your own, in the format of the path's ending:
 * `.svg`, `.png`, `.html` (with tooltips, and no need of a network) or `.json` (Vega-Lite).
 *
 * @example `await saveChart(fanChart(forecast.tfr()), 'tfr.png')`
 */
export async function saveChart(
  chart: Chart | CustomSpec,
  path: string,
  options: SaveChartOptions = {},
): Promise<void> {
  if (isCustomSpec(chart)) return saveChart(new CustomChart(chart), path, options);
  if (!(chart instanceof Chart)) {
    throw new InputError(
      'saveChart takes a chart and then a path: pass, say, fanChart(forecast.tfr()).',
    );
  }
  switch (extname(path).toLowerCase()) {
    case '.svg':
      return writeAtomically(path, await chart.toSvg());
    case '.png':
      return writeAtomically(path, (await pngOf(await chart.toSvg(), options.scale)).bytes);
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
