import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { compileFunction } from 'node:vm';
import type { VegaLibraries } from '../../core/host.js';
import { enliven, narrow, watchCharts } from '../../reports/html/live-charts.js';

/** A library's own single-file build for browsers, under its licence. */
export async function bundleOf(name: 'vega' | 'vega-lite' | 'vega-embed'): Promise<string> {
  const build = dirname(createRequire(import.meta.url).resolve(name));
  const licence = await readFile(join(build, '..', 'LICENSE'), 'utf8');
  const code = await readFile(join(build, `${name}.min.js`), 'utf8');
  return `/* ${name}\n${licence}*/\n${code.replace(/^\/\/# sourceMappingURL=.*$/m, '')}`;
}

/** Runs a bundle as the CommonJS module that it can be. Its only dependency is `vega`. */
function exportsOf(bundle: string, vega?: object): object {
  const exports = {};
  compileFunction(bundle, ['exports', 'module', 'require'])(exports, { exports }, () => vega);
  return exports;
}

/** Vega and Vega-Lite from their bundles, which load several times faster than their modules. */
export async function loadBundledVega(): Promise<VegaLibraries> {
  const vega = exportsOf(await bundleOf('vega'));
  return [vega, exportsOf(await bundleOf('vega-lite'), vega)] as VegaLibraries;
}

/** The script that gives the figures of `chartHtml` their tooltips, with all that it needs. */
export async function chartScript(): Promise<string> {
  const libraries = await Promise.all((['vega', 'vega-lite', 'vega-embed'] as const).map(bundleOf));
  const ours = `(() => {\n${[narrow, enliven, watchCharts].join('\n')}\nwatchCharts();\n})();`;
  // Inside a script element, these would end it or hide its end.
  return [...libraries, ours].join(';\n').replace(/<(?=\/script|!--)/gi, '\\x3c');
}
