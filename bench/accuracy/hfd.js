// The back-tests on the Human Fertility Database.
import { backtest, range } from 'lexis-lab';
import { averageScores } from '#lib/evaluation/case-scores.js';
import { bestOfEach } from '#lib/readers/selection/findings.js';
import { percent, populationsOf, printTable, QUIET } from './common.js';

function rowOf(test, result) {
  const [ours, frozen] = result.summary();
  const over = (score) => (ours[score] / frozen[score]).toFixed(3);
  return {
    test,
    cases: ours.cases - ours.failed,
    'rate RMSE': ours.rateRmse.toFixed(5),
    "÷ freeze's": over('rateRmse'),
    "TFR MAE ÷ freeze's": over('tfrMae'),
    'rates in 80%': percent(ours.coverage80),
    TFRs: percent(ours.tfrCoverage80),
    cohorts: percent(ours.cohortCoverage80),
  };
}

export const needs = ['asfrRR.txt', 'hfd-2025', 'wpp/2024'];

export async function run() {
  const test = (options) => backtest(['pooled', 'freeze'], { ...options, ...QUIET });
  const data = await populationsOf('hfd-2025');
  const others = (await populationsOf('wpp/2024')).filter(
    (s) => !['DEU', 'GBR'].includes(s.population),
  );
  const references = { 'the HFD': data, 'the HFD and the UN': bestOfEach([...data, ...others]) };
  const rows = [rowOf('standard', await test({}))];
  const far = [];
  for (const [name, reference] of Object.entries(references)) {
    const tenYears = await test({ data, reference, origins: range(2009, 2013) });
    rows.push(rowOf(`2009–2013, learnt on ${name}`, tenYears));
    const { cases } = await test({
      data,
      reference,
      origins: [1980, 1985, 1990, 1993],
      horizon: 30,
    });
    const ours = cases.filter(({ model, error }) => model === 'pooled' && !error);
    for (const year of [10, 20, 30]) {
      const scores = averageScores(ours.map(({ byHorizon }) => byHorizon[year - 1]));
      const [rates, TFRs] = [scores.coverage80, scores.tfrCoverage80].map(percent);
      far.push({ 'learnt on': name, cases: ours.length, year, 'rates in 80%': rates, TFRs });
    }
  }
  rows.push(
    rowOf('2014–2018', await test({ data, origins: range(2014, 2018), horizon: 5, reference: [] })),
  );
  rows.push(
    rowOf('2019–2020', await test({ data, origins: [2019, 2020], horizon: 3, reference: [] })),
  );
  printTable(rows);
  printTable(far);
}
