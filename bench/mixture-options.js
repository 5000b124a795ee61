// Whether each of the next steps that Hilton et al. name forecasts better than their own model.
// The default is chosen on the early origins, whose horizons end before the late one begins.
import { backtest, load, mixture, Table } from 'lexis-lab';

const POPULATIONS = ['AUT', 'CZE', 'FIN', 'FRATNP', 'GBRTENW', 'HUN', 'ITA', 'JPN', 'NLD', 'USA'];
const PERIODS = { early: [1982, 1992], late: [2002] };
const VARIANTS = {
  paper: {},
  trend: { trend: true },
  correlated: { correlated: true },
  'trend, correlated': { trend: true, correlated: true },
  period: { axis: 'period' },
  'period, trend': { axis: 'period', trend: true },
};

const data = await Promise.all(
  POPULATIONS.map((code) => load(code, { file: 'tidied_hfd.csv' })),
).catch((error) => {
  console.log(`Skipped: ${error.message}`);
  process.exit(0);
});
const models = Object.fromEntries(
  Object.entries(VARIANTS).map(([name, options]) => [
    name,
    mixture({ preset: 'paper', ...options }),
  ]),
);
const all = await backtest(models, {
  data,
  origins: Object.values(PERIODS).flat(),
  horizon: 10,
  chains: 1,
  warmup: 120,
  draws: 150,
  forecastDraws: 300,
  cache: process.argv.includes('--cache'),
});

for (const [period, origins] of Object.entries(PERIODS)) {
  const part = all.where(({ origin }) => origins.includes(origin));
  const rows = part.summary().map(({ model, ...scores }) => {
    const { ratio, ratioLower: lower, ratioUpper: upper } = part.compare(model, 'paper');
    return { model, ...scores, 'RMSE ÷ paper': ratio, lower, upper };
  });
  console.log(
    String(new Table(rows, { caption: `\nThe ${period} origins: ${origins.join(', ')}` })),
  );
}
