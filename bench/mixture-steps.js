// Whether moving-average steps or stochastic volatility improve on the default mixture. Neither
// setting has been tuned, and the default was chosen on earlier origins.
import { backtest, load, mixture, Table } from 'lexis-lab';

const POPULATIONS = ['AUT', 'CZE', 'FIN', 'FRATNP', 'GBRTENW', 'HUN', 'ITA', 'JPN', 'NLD', 'USA'];
const MODELS = {
  default: mixture(),
  movingAverage: mixture({ movingAverage: true }),
  stochasticVolatility: mixture({ stochasticVolatility: true }),
};

const data = await Promise.all(
  POPULATIONS.map((code) => load(code, { file: 'tidied_hfd.csv' })),
).catch((error) => {
  console.log(`Skipped: ${error.message}`);
  process.exit(0);
});
const result = await backtest(MODELS, {
  data,
  origins: [2002],
  horizon: 10,
  chains: 1,
  warmup: 120,
  draws: 150,
  forecastDraws: 300,
  threads: 1,
  cache: process.argv.includes('--cache'),
});
console.log(String(new Table(result.summary(), { caption: 'Scores' })));
for (const measure of ['rateRmse', 'crps']) {
  const rows = Object.keys(MODELS)
    .slice(1)
    .map((model) => ({ model, ...result.compare(model, 'default', measure) }));
  console.log(String(new Table(rows, { caption: `\n${measure} beside the default's` })));
}
