// The gamma/Weibull mixture of England and Wales: its smallest bulk ESS per second of sampling on
// one core, beside Stan's; the default fit; and the growth at ten times the cohorts. Each case has
// a process of its own. STAN_DRAWS lengthens Stan's run, or leaves it out with 0.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { load, mixture, range, sum, Surface, Table } from 'lexis-lab';
import { serialExecutor } from '#lib/core/executor.js';

const england = (await load('GBRTENW', { file: 'tidied_hfd.csv', standIn: true })).until(2006);
const oneChain = { chains: 1, executor: serialExecutor };

/** The first 25 cohorts, which are complete, played forwards and backwards to ten times as many. */
function tenTimesTheCohorts() {
  const cohorts = 10 * (england.lastYear - england.firstYear - 1);
  const cells = range(0, cohorts + 1).flatMap((year) =>
    england.ages.map((age) => {
      const cohort = england.firstYear - 12 + Math.abs(((year - age + 480) % 48) - 24);
      return england.index(cohort + age, age);
    }),
  );
  const [births, exposure] = [england.births, england.exposure].map((grid) =>
    cells.map((cell) => grid[cell]),
  );
  return new Surface({ ...england.toData(), rates: undefined, births, exposure });
}

const CASES = {
  'one core': () => [england, { ...oneChain, draws: 6000 }],
  'default fit': () => [england, { threads: 2 }],
  'usual cohorts': () => [england, { ...oneChain, draws: 1000 }],
  'ten times the cohorts': () => [tenTimesTheCohorts(), { ...oneChain, draws: 1000 }],
};

async function measure([surface, options]) {
  const before = process.resourceUsage().maxRSS;
  const fit = await mixture({ preset: 'paper' }).fit(surface, { ...options, onWarning() {} });
  const { posterior } = fit;
  const { converged, minEssBulk } = posterior.convergence();
  const gradients = sum(fit.toRecord().state.posterior.chains.map((chain) => chain.leapfrogs));
  return {
    cohorts: fit.cohorts.length,
    converged,
    seconds: fit.seconds,
    'gradients a draw': gradients / posterior.drawCount,
    'µs a gradient': (1e6 * posterior.samplingSeconds) / gradients,
    'ESS a second': minEssBulk / posterior.samplingSeconds,
    'MB added': Math.round((process.resourceUsage().maxRSS - before) / 1024),
    'peak MB': Math.round(process.resourceUsage().maxRSS / 1024),
  };
}

/** Stan's smallest bulk ESS per second of sampling, if it can be run here. */
function stanSpeed() {
  const draws = process.env.STAN_DRAWS ?? '1000';
  if (draws === '0' || england.source.simulated) return undefined;
  const folder = mkdtempSync(join(tmpdir(), 'lexis-bench-'));
  try {
    const output = join(folder, 'stan.json');
    const script = fileURLToPath(new URL('peers/mixture.R', import.meta.url));
    const args = [
      script,
      'GBRTENW',
      'gamma',
      'weibull',
      process.env.STAN_WARMUP ?? '500',
      draws,
      '1',
      output,
    ];
    if (spawnSync('Rscript', args, { stdio: ['ignore', 2, 2] }).status !== 0) return undefined;
    return JSON.parse(readFileSync(output, 'utf8')).minBulkEssPerSamplingSecond;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const [chosen] = process.argv.slice(2);
if (chosen) {
  console.log(JSON.stringify(await measure(CASES[chosen]())));
} else {
  const rows = Object.keys(CASES).map((name) => ({
    case: name,
    ...JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), name])),
  }));
  const notes = ['The time of a gradient includes its share of everything else in an iteration.'];
  console.log(String(new Table(rows, { caption: england.label, notes })));
  const [oneCore, , usual, large] = rows;
  const growth = Object.fromEntries(
    ['cohorts', 'seconds', 'µs a gradient', 'MB added'].map((key) => [
      key,
      large[key] / usual[key],
    ]),
  );
  console.log(String(new Table([growth], { caption: '\nGrowth with the cohorts, as ratios' })));
  const [ours, stan] = [oneCore['ESS a second'], stanSpeed()];
  const row = { ours, Stan: stan ?? 'skipped', 'times Stan': stan && ours / stan };
  console.log(String(new Table([row], { caption: '\nSmallest bulk ESS per second of sampling' })));
}
