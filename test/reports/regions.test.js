import assert from 'node:assert/strict';
import { test } from 'node:test';
import { csvParse } from 'd3-dsv';
import { Surface } from '#lib/demography/surface.js';
import { score } from '#lib/evaluation/score.js';
import { forecastRegions, wholeOf } from '#lib/models/regions/index.js';
import { exportRegions } from '#lib/node/results/export-regions.js';
import { regionFiles } from '#lib/reports/regions/files.js';
import { scratchFolder } from '../support/cli.js';
import { scaledForecast } from '../support/forecasts.js';
import { simulatedAreas } from '../support/regions.js';
import { madeUpSurface } from '../support/surfaces.js';

const ODD = '<b>"Côte", d’Or</b>';
const areas = simulatedAreas(madeUpSurface({ firstYear: 2000 }), 3).map((area, i) =>
  i > 0 ? area : new Surface({ ...area.toData(), population: ODD, name: ODD }),
);
const whole = scaledForecast(wholeOf(areas).until(2006), 5, [0.9, 1, 1.1]);
const parts = await forecastRegions(whole, areas);

test('the report has a panel for each region and measure, and names stay text', async () => {
  const files = await regionFiles(parts, { heldOut: areas });
  const html = files.get('report.html');
  const ids = [...html.matchAll(/<figure id="(\w+-\d)"/g)].map(([, id]) => id);
  assert.deepEqual(ids, ['tfr-1', 'tfr-2', 'tfr-3', 'births-1', 'births-2', 'births-3']);
  for (const id of ids) assert.ok(html.includes(`href="#${id}"`));
  assert.doesNotMatch(html, /<b>"Côte|d="[^"]*(NaN|Infinity)/);
  assert.match(html, /The data are simulated/);
  const names = new Set(csvParse(files.get('births.csv')).map((row) => row.population));
  assert.deepEqual([...names], ['Total', ODD, 'Area 2', 'Area 3']);

  const { heldOutRateRmse } = JSON.parse(files.get('run.json')).populations[2];
  const { rateRmse } = score(parts.forecast('Area 2'), areas[1], { ages: [15, 44] });
  assert.ok(Math.abs(heldOutRateRmse - rateRmse) < 1e-12);
});

test('an export can leave out the births, and takes only a regional forecast', async (t) => {
  const paths = await exportRegions(parts, scratchFolder(t), { births: false });
  assert.equal(paths.length, 5);
  await assert.rejects(
    regionFiles(whole),
    /regionFiles takes the result of "await forecastRegions/,
  );
});
