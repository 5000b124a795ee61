// The time and memory of a regional forecast, beside those of forecasting each area on its own.
// Each run has a process of its own and two threads, with 1,000 draws of 30 years.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { forecastAll, load, pooled } from 'lexis-lab';
import { forecastRegions, wholeOf } from '#lib/models/regions/index.js';
import { simulatedAreas } from '../test/support/regions.js';
import { printTable, QUIET } from './accuracy/common.js';

const WAYS = {
  async regions(areas) {
    const fit = await pooled({ training: 'shipped' }).fit(wholeOf(areas), QUIET);
    await forecastRegions(fit.forecast(QUIET), areas, { threads: 2, ...QUIET });
  },
  alone: (areas) =>
    forecastAll(areas, { model: pooled({ training: 'shipped' }), threads: 2, ...QUIET }),
};

function measured(way, count) {
  const script = fileURLToPath(import.meta.url);
  return JSON.parse(execFileSync(process.execPath, [script, way, String(count)]));
}

const [way, count] = process.argv.slice(2);
if (way) {
  const country = await load('SWE', { standIn: true, needs: 'counts' });
  const areas = simulatedAreas(country.since(country.lastYear - 24), Number(count));
  const [start, begun] = [process.cpuUsage(), performance.now()];
  await WAYS[way](areas);
  const { user, system } = process.cpuUsage(start);
  const megabytes = process.resourceUsage().maxRSS / 1024;
  console.log(
    JSON.stringify({
      seconds: (user + system) / 1e6,
      megabytes,
      wall: (performance.now() - begun) / 1000,
    }),
  );
} else {
  const rows = [30, 100, 300].map((areas) => {
    const [regions, alone] = Object.keys(WAYS).map((name) => measured(name, areas));
    return {
      areas,
      seconds: regions.wall.toFixed(1),
      'CPU seconds': regions.seconds.toFixed(1),
      'peak MB': regions.megabytes.toFixed(0),
      'forecastAll, CPU seconds': alone.seconds.toFixed(1),
      ratio: (regions.seconds / alone.seconds).toFixed(2),
    };
  });
  printTable(rows);
}
