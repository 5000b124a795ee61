// The 36 fits of Hilton et al., each run until it converges. With --cache they are kept for, and
// taken from, the notebooks' cache: the time is then the true one only if the cache was empty.
import { load, mixture, MIXTURE_FAMILIES, Table } from 'lexis-lab';

/** Triangles give France and Sweden the cells that the paper's authors used. */
const SHAPES = { SWE: 'VV', USA: 'RR', GBRTENW: 'RR', FRATNP: 'VV' };
/** Fits under way together, so that no core waits while one fit is being diagnosed. */
const AT_ONCE = 2;

const jobs = [];
for (const [code, shape] of Object.entries(SHAPES)) {
  const surface = (await load(code, { shape, needs: 'counts', standIn: true })).until(2006);
  for (const young of MIXTURE_FAMILIES) {
    for (const old of MIXTURE_FAMILIES) jobs.push({ surface, young, old });
  }
}

const rows = [];
async function takeJobs() {
  while (jobs.length > 0) {
    const { surface, young, old } = jobs.shift();
    const options = { cache: process.argv.includes('--cache'), threads: 2, onWarning() {} };
    const fit = await mixture({ preset: 'paper', young, old }).fit(surface, options);
    const { converged, maxRhat, minEssBulk, minEssTail, divergences } = fit.posterior.convergence();
    rows.push({
      population: surface.label,
      pair: `${young}/${old}`,
      converged,
      'R-hat': maxRhat,
      ESS: Math.floor(Math.min(minEssBulk, minEssTail)),
      divergences,
      modes: fit.modes.length,
      chains: fit.posterior.chainCount,
      'chain seconds': fit.posterior.warmupSeconds + fit.posterior.samplingSeconds,
    });
    console.error(`${rows.length} of 36`);
  }
}

const start = performance.now();
await Promise.all(Array.from({ length: AT_ONCE }, takeJobs));
const minutes = (performance.now() - start) / 60_000;
const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
const total = {
  converged: `${rows.filter((row) => row.converged).length} of ${rows.length}`,
  minutes,
  'share of 10 minutes': minutes / 10,
  'CPU minutes': (userCPUTime + systemCPUTime) / 6e7,
  'peak MB': Math.round(maxRSS / 1024),
};
console.log(String(new Table(rows, { caption: 'The 36 fits' })));
console.log(String(new Table([total], { caption: '\nAll together, on two threads' })));
