// Back-tests the skewed process's settings `tempo` and `clusters` against its default, ten years
// ahead, on origins that played no part in their design.
import { backtest, Backtest, range, skewedProcess } from 'lexis-lab';
import { casesOf, resolveDesign } from '#lib/evaluation/design.js';
import { percent, populationsOf, printTable } from './accuracy/common.js';

const ORIGINS = range(2004, 2008);
const RUN = { chains: 1, warmup: 50, draws: 100, forecastDraws: 300, threads: 1, cache: true };
const SCORES = {
  rateRmse: 'rate RMSE',
  tfrMae: 'TFR MAE',
  cohortMape: 'cohort error',
  crps: 'CRPS',
};
const MODELS = {
  default: skewedProcess(),
  tempo: skewedProcess({ tempo: true }),
  clusters: skewedProcess({ clusters: true }),
};

/** The default's own score, or another model's ratio to it with a 95% interval. */
function cell(result, model, score) {
  if (model === 'default') return result.scoresOf(model)[score].toPrecision(3);
  const { ratio, ratioLower, ratioUpper } = result.compare(model, 'default', score);
  return `${ratio.toFixed(2)} (${ratioLower.toFixed(2)}–${ratioUpper.toFixed(2)})`;
}

const data = await populationsOf('asfrRR.txt').catch((error) => {
  console.log(`Skipped: ${error.message}`);
  process.exit(0);
});
// One seed for all would give every case the same Monte Carlo error, which no bootstrap can see.
const parts = [];
const all = casesOf(resolveDesign({ origins: ORIGINS }, data), data);
for (const [i, { population }] of [...new Set(all.map(({ surface }) => surface))].entries()) {
  const cases = { data, reference: data, populations: [population], origins: ORIGINS };
  parts.push(await backtest(MODELS, { ...RUN, ...cases, seed: i + 1 }));
}
const result = new Backtest(
  parts.flatMap(({ cases }) => cases),
  parts[0].design,
  data,
);
console.log(`${result.label}\n`);
printTable(
  result.summary().map(({ model, cases, failed, coverage80, tfrCoverage80 }) => ({
    model,
    cases,
    failed,
    ...Object.fromEntries(
      Object.entries(SCORES).map(([score, heading]) => [heading, cell(result, model, score)]),
    ),
    'in 80%: rates, TFRs': [coverage80, tfrCoverage80].map(percent).join(', '),
  })),
);
