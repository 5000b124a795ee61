// The skewed process on Italy, on one core: NUTS beside Stan and beside the paper's Gibbs sampler,
// with 500 mothers a year and with all births; then the cost of a fit with learnt priors.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { load, skewedProcess, Table } from 'lexis-lab';
import { serialExecutor } from '#lib/core/executor.js';

/** Stan and NUTS keep as many draws, since the smallest of many ESS estimates depends on that. */
const RUN = { chains: 2, warmup: 200, draws: 750 };

/** What Stan's script reports, or why it could not run. */
function runStan() {
  if (!existsSync(join(process.env.LEXIS_LAB_DATA ?? '', 'asfrRR.txt'))) {
    return { skipped: 'LEXIS_LAB_DATA has no asfrRR.txt' };
  }
  const folder = mkdtempSync(join(tmpdir(), 'lexis-stan-'));
  try {
    const script = fileURLToPath(new URL('peers/skewed-process.R', import.meta.url));
    const out = join(folder, 'stan.json');
    const args = [script, out, ...[RUN.chains, RUN.warmup, RUN.draws].map(String)];
    const { status, error, stderr } = spawnSync('Rscript', args, { encoding: 'utf8' });
    if (status !== 0) return { skipped: error?.message ?? stderr.trim().split('\n')[0] };
    return JSON.parse(readFileSync(out, 'utf8'));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function measure(run, surface, options, size) {
  const before = process.cpuUsage();
  const quiet = { executor: serialExecutor, onWarning() {} };
  const { posterior } = await skewedProcess(options).fit(surface, { ...quiet, ...size });
  const { user, system } = process.cpuUsage(before);
  const { samplingSeconds } = posterior;
  const { minEssBulk } = posterior.convergence();
  return { run, minEssBulk, samplingSeconds, cpuSeconds: (user + system) / 1e6 };
}

const italy = (await load('ITA', { file: 'asfrRR.txt', standIn: true })).since(1991).until(2014);
const counted = (
  await load('ITA', { file: 'tidied_hfd.csv', needs: 'counts', standIn: true })
).since(1991);
const span = `${counted.firstYear}–${counted.lastYear}`;
const paper = { preset: 'paper' };

const learnt = await measure('learnt priors', italy, {}, {});
const nuts = await measure('NUTS', italy, paper, RUN);
const gibbs = await measure('Gibbs, 7,000 iterations', italy, { ...paper, sampler: 'gibbs' }, {});
const few = await measure(`NUTS, ${span}`, counted, paper, RUN);
const all = await measure(`NUTS, ${span}, all births`, counted, { ...paper, mothers: 'all' }, RUN);
const { skipped, minBulkEss, samplingSeconds } = runStan();
const stan = skipped ? undefined : { run: 'Stan', minEssBulk: minBulkEss, samplingSeconds };

const speed = (result) => result.minEssBulk / result.samplingSeconds;
const pairs = [[stan], [nuts, stan], [gibbs, nuts], [few], [all, few], [learnt]];
const rows = pairs
  .filter(([result]) => result)
  .map(([result, peer]) => ({
    run: result.run,
    'CPU seconds, whole fit': result.cpuSeconds,
    'smallest bulk ESS': Math.round(result.minEssBulk),
    'a second of sampling': speed(result),
    ratio: peer && speed(result) / speed(peer),
    to: peer?.run,
  }));
const notes = skipped ? [`Stan was skipped: ${skipped}`] : [];
console.log(String(new Table(rows, { caption: `Skewed process: ${italy.label}`, notes })));
