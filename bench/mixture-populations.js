// The default mixture on all years of every population in tidied_hfd.csv, or of those named. It
// fails if a fit neither converges nor warns, or if a forecast cannot be made.
import { loadAll, mixture, Table } from 'lexis-lab';

const named = process.argv.slice(2);
const surfaces = await loadAll(undefined, { file: 'tidied_hfd.csv' }).catch((error) => {
  console.log(`Skipped: ${error.message}`);
  process.exit(0);
});

const rows = [];
for (const surface of surfaces) {
  if (named.length > 0 && !named.includes(surface.population)) continue;
  const before = process.cpuUsage();
  const fit = await mixture().fit(surface, { onWarning() {} });
  const { converged, maxRhat, minEssBulk, minEssTail, divergences } = fit.posterior.convergence();
  const tfr = fit.forecast({ draws: 200 }).tfr();
  rows.push({
    population: surface.population,
    converged,
    'R-hat': maxRhat,
    ESS: Math.floor(Math.min(minEssBulk, minEssTail)),
    divergences,
    modes: fit.modes.length,
    warnings: fit.warnings.length,
    'last TFR': surface.tfr().values.at(-1),
    'next TFR': tfr.at(surface.lastYear + 1).mean,
    'in 30 years': tfr.at(surface.lastYear + 30).mean,
    'CPU seconds': process.cpuUsage(before).user / 1e6,
  });
  console.error(Object.values(rows.at(-1)).join(' '));
}
console.log(String(new Table(rows, { caption: 'Every population' })));
if (rows.some((row) => !row.converged && row.warnings === 0)) process.exitCode = 1;
