// Ranks every model at its defaults, and each paper's own method beside it, on the standard
// back-test's test origins. It prints Markdown. Cases are cached, so a second run is quick.
import { backtest, Backtest, modelNamed, range } from 'lexis-lab';
import { DEFINITIONS } from '#lib/models/registry.js';
import { printTable } from './accuracy/common.js';

const ORIGINS = range(2004, 2008);
/** The slow models run on these cases alone, where all the others are scored again. */
const SUBSET = {
  populations: ['CZE', 'ESP', 'FIN', 'FRATNP', 'GBRTENW', 'HUN', 'ITA', 'JPN', 'NLD', 'USA'],
  origins: [2004, 2007],
};
const SLOW = ['mixture', 'mixture, paper', 'skewed-process, paper'];
const RUN = { chains: 1, warmup: 150, draws: 200, threads: 1, cache: true };
const SCORES = {
  rateRmse: ['rate RMSE', (value) => value.toFixed(5)],
  tfrMae: ['TFR MAE', (value) => value.toFixed(3)],
  cohortMape: ['cohort error', (value) => `${value.toFixed(2)}%`],
  crps: ['CRPS', (value) => value.toFixed(5)],
};
const COVERAGES = { coverage80: 'rates', tfrCoverage80: 'TFRs', cohortCoverage80: 'cohorts' };

/** A preset that only lifts the bounds has the default's point forecast, and gets no row. */
const variantsOf = ({ name, presets }) => [
  [name, modelNamed(name)],
  ...(Object.keys(presets.paper).some((key) => key !== 'bounded')
    ? [[`${name}, paper`, modelNamed(name, { preset: 'paper' })]]
    : []),
];

function printRanking(title, result) {
  const summary = result.summary();
  const rankedBy = (score) => summary.toSorted((a, b) => a[score] - b[score]);
  const rivalIn = (score) => rankedBy(score).find(({ model }) => model !== 'pooled').model;
  const ratioOf = (model, baseline, score) => {
    const { ratio, ratioLower, ratioUpper } = result.compare(model, baseline, score);
    return `${ratio.toFixed(2)} (${ratioLower.toFixed(2)}–${ratioUpper.toFixed(2)})`;
  };
  const rival = rivalIn('rateRmse');
  console.log(`## ${title}: ${summary[0].cases} cases, ${result.label}\n`);
  printTable(
    rankedBy('rateRmse').map((scores) => ({
      model: scores.model,
      ...Object.fromEntries(
        Object.entries(SCORES).map(([score, [name, format]]) => [name, format(scores[score])]),
      ),
      [`in 80%: ${Object.values(COVERAGES).join(', ')}`]: Object.keys(COVERAGES)
        .map((score) => Math.round(100 * scores[score]))
        .join(', '),
      failed: scores.failed,
      [`rate RMSE ÷ ${rival}'s`]: scores.model === rival ? '1' : ratioOf(scores.model, rival),
    })),
  );
  printTable(
    Object.entries(SCORES).map(([score, [name]]) => ({
      score: name,
      'strongest rival': rivalIn(score),
      'pooled ÷ that rival': ratioOf('pooled', rivalIn(score), score),
      'pooled ÷ freeze': ratioOf('pooled', 'freeze', score),
    })),
  );
  for (const { model, population, origin, error } of result.failures()) {
    console.log(`- ${model} failed for ${population} from ${origin}: ${error}`);
  }
}

const models = DEFINITIONS.flatMap(variantsOf);
const chosen = (slow) =>
  Object.fromEntries(models.filter(([label]) => SLOW.includes(label) === slow));
const all = await backtest(chosen(false), { ...RUN, origins: ORIGINS }).catch((error) => {
  console.log(`Skipped: ${error.message}`);
  process.exit(0);
});
console.log(
  `Ten years ahead, ages 15–44. Sampled models have one chain of ${RUN.draws} draws. Brackets hold 95% intervals, from a bootstrap over populations.\n`,
);
printRanking('The test origins', all);

const slow = await backtest(chosen(true), { ...RUN, ...SUBSET });
const { cases } = all.where(
  ({ population, origin }) =>
    SUBSET.populations.includes(population) && SUBSET.origins.includes(origin),
);
printRanking(
  `With the slow models, on ${SUBSET.populations.join(', ')} from ${SUBSET.origins.join(' and ')}`,
  new Backtest([...cases, ...slow.cases], slow.design, slow.data),
);
