// Scores the line prior and the parametric schedules of lexis-map, each against the model that it
// changes, on two of the standard back-test's test origins. It prints Markdown, and needs the HFD.
import { backtest, freeze, lexisMap } from 'lexis-lab';
import { printTable } from './accuracy/common.js';

const RUN = { origins: [2004, 2008], forecastDraws: 100, threads: 1, cache: true };
const BASES = { default: {}, paper: { preset: 'paper' } };
const CHANGES = {
  default: [
    { lineWeight: 'auto' },
    { shapeWeight: 'auto' },
    { shapeWeight: 'auto', shapes: 'gamma' },
    { shapeWeight: 'auto', shapes: 'split-normal' },
  ],
  paper: [
    { lineWeight: 10, trendWeight: 1 },
    // About what marginal likelihood gave for CHE and CZE to 1996, and for USA to 1990.
    { lineWeight: 0.3 },
    { shapes: 'gamma' },
    { shapes: 'split-normal' },
  ],
};

const variants = Object.keys(BASES).flatMap((base) =>
  [{}, ...CHANGES[base]].map((change) => ({
    base,
    label: [base, ...Object.entries(change).map((pair) => pair.join('='))].join(', '),
    model: lexisMap({ ...BASES[base], ...change }),
  })),
);
variants.push({ base: 'default', label: 'freeze', model: freeze() });

const models = Object.fromEntries(variants.map(({ label, model }) => [label, model]));
const result = await backtest(models, RUN).catch((error) => {
  console.log(`Skipped: ${error.message}`);
  process.exit(0);
});

function ratioOf(label, baseline) {
  if (label === baseline) return '1';
  const { ratio, ratioLower, ratioUpper } = result.compare(label, baseline);
  return `${ratio.toFixed(2)} (${ratioLower.toFixed(2)}–${ratioUpper.toFixed(2)})`;
}

console.log(`${result.summary()[0].cases} cases, ${result.label}\n`);
printTable(
  variants.map(({ label, base }) => {
    const scores = result.scoresOf(label);
    const cases = result.cases.filter(({ model }) => model === label);
    return {
      model: label,
      'rate RMSE': scores.rateRmse.toFixed(5),
      '÷ default’s': ratioOf(label, 'default'),
      '÷ paper’s': base === 'paper' ? ratioOf(label, 'paper') : '',
      'TFR MAE': scores.tfrMae.toFixed(3),
      'cohort error': `${scores.cohortMape.toFixed(2)}%`,
      'rates in 80%': `${Math.round(100 * scores.coverage80)}%`,
      failed: scores.failed,
      'not converged': cases.filter(({ warnings }) => /converge/.test(warnings)).length,
    };
  }),
);
