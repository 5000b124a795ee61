// Small populations: the HFD's rates, redrawn as the births of a few women at each age.
import { backtest, Random, Surface } from 'lexis-lab';
import { percent, populationsOf, printTable, QUIET } from './common.js';

const WOMEN = [50, 300, 2000];
const ORIGINS = [2004, 2006, 2008];

export const needs = ['hfd-2025'];

export async function run() {
  const reference = await populationsOf('hfd-2025');
  const rows = [];
  for (const women of WOMEN) {
    const data = reference.map((surface, position) => {
      const random = new Random(women, position);
      const rates = surface.rates.map((rate) => random.poisson(women * rate) / women);
      return new Surface({ ...surface.toData(), rates });
    });
    const [scores] = (
      await backtest(['pooled'], { data, reference, origins: ORIGINS, ...QUIET })
    ).summary();
    rows.push({
      'women at each age': women,
      cases: scores.cases,
      'rates in 80%': percent(scores.coverage80),
      TFRs: percent(scores.tfrCoverage80),
      cohorts: percent(scores.cohortCoverage80),
    });
  }
  printTable(rows);
}
