// Forecasts by birth order against frozen shares of the same total. See docs/birth-order.md.
import { Forecast, load, mean, pooled, range, sum } from 'lexis-lab';
import { byOrder, forecastByOrder } from '#lib/demography/birth-order/index.js';
import { realFile } from '../../test/support/real-data.js';
import { percent, printTable, QUIET } from './common.js';

export const needs = ['hfd-order', 'hfd-counts'];

const HORIZON = 15;
const DRAWS = 300;
const ORDERS = range(1, 5);
const AGES = range(15, 44);
/** The constants were chosen on the early origins, whose forecasts end by 1990. */
const ORIGINS = {
  early: { USA: [1955, 1960, 1965, 1970, 1975], DEUTE: [1965, 1970, 1975] },
  later: {
    USA: [1990, 1995, 2000, 2005, 2010, 2015],
    DEUTE: [1980, 1985, 2011, 2014],
    DEUTNP: [2011, 2014],
  },
};

function surfaceOf(population) {
  const exposure = realFile('hfd-counts/exposRR.txt');
  return load(realFile(`hfd-order/${population}birthsRRbo.txt`), { exposure, population });
}

/** The forecasts of the total: a real one, and the truth, which leaves only the error of the shares. */
const TOTALS = {
  async pooled(truth, origin, horizon) {
    const fit = await pooled().fit(truth.until(origin), { reference: [], ...QUIET });
    return fit.forecast({ horizon, draws: DRAWS, ...QUIET });
  },
  true(truth, origin, horizon) {
    const point = truth.since(origin + 1).until(origin + horizon).rates;
    const draws = new Float64Array(DRAWS * point.length).map((_, i) => point[i % point.length]);
    return new Forecast({ model: 'truth', observed: truth.until(origin), horizon, draws, point });
  },
};

/** One order's forecast if its share at each age stays as it last was. */
function frozen(total, order) {
  const { observed, ages, years } = total;
  const past = byOrder(observed).ofOrder(order);
  const last = observed.schedule(observed.lastYear);
  const shares = past.schedule(past.lastYear).map((rate, i) => rate / last[i] || 0);
  const [draws, point] = [total.draws, total.point].map((rates) =>
    rates.map((rate, cell) => rate * shares[cell % ages.length]),
  );
  return new Forecast({ model: 'frozen', observed: past, horizon: years.length, draws, point });
}

function outcomeOf(marginal, truth) {
  const covered = marginal.quantile(0.1) <= truth && truth <= marginal.quantile(0.9);
  return { error: marginal.mean - truth, covered: Number(covered) };
}

/** An estimate against the truth, where that is known and was not yet at the origin. */
const outcomesOf = ({ index, marginals, observed }, truth) =>
  index.flatMap((key, i) =>
    truth.index.includes(key) && !observed.index.includes(key)
      ? outcomeOf(marginals[i], truth.at(key))
      : [],
  );

/** The outcomes of some forecasts, one for each order. Childlessness is one less the first births. */
function scored(forecasts, truth) {
  const each = (of) => ORDERS.flatMap((order) => of(forecasts[order - 1], truth.ofOrder(order)));
  const childless = truth.childless();
  return {
    rates: each((forecast, real) =>
      forecast.years.flatMap((year) =>
        AGES.map((age) => outcomeOf(forecast.rate(year, age), real.rate(year, age))),
      ),
    ),
    'TFR by order': each((forecast, real) => outcomesOf(forecast.tfr(), real.tfr())),
    childless: outcomesOf(forecasts[0].completedFertility(), {
      index: childless.index.filter((cohort) => cohort + 44 > forecasts[0].observed.lastYear),
      at: (cohort) => 1 - childless.at(cohort),
    }),
  };
}

/** Both methods' outcomes from one origin, for as long as the truth has orders. */
async function outcomesFrom(surface, origin, totalOf) {
  const truth = byOrder(surface);
  const known = truth.tfr(1).index;
  const horizon = sum(range(1, HORIZON).map((h) => Number(known.includes(origin + h))));
  const total = await totalOf(surface, origin, horizon);
  const orders = forecastByOrder(total);
  return {
    ours: scored(
      ORDERS.map((order) => orders.ofOrder(order)),
      truth,
    ),
    frozen: scored(
      ORDERS.map((order) => frozen(total, order)),
      truth,
    ),
  };
}

function rowsOf(cases) {
  return Object.keys(cases[0].ours).flatMap((measure) => {
    const [ours, theirs] = ['ours', 'frozen'].map((method) =>
      cases.flatMap((each) => each[method][measure]),
    );
    const rmse = (outcomes) => Math.sqrt(mean(outcomes.map(({ error }) => error ** 2))).toFixed(4);
    const covered = (outcomes) => percent(mean(outcomes.map((outcome) => outcome.covered)));
    if (ours.length === 0) return [];
    return {
      measure,
      values: ours.length,
      RMSE: rmse(ours),
      'frozen shares': rmse(theirs),
      'inside 80%': covered(ours),
      'inside 80%, frozen': covered(theirs),
    };
  });
}

export async function run() {
  const surfaces = {};
  for (const [name, totalOf] of Object.entries(TOTALS)) {
    const rows = [];
    for (const [origins, byPopulation] of Object.entries(ORIGINS)) {
      for (const [population, years] of Object.entries(byPopulation)) {
        const surface = (surfaces[population] ??= await surfaceOf(population));
        const cases = [];
        for (const origin of years) cases.push(await outcomesFrom(surface, origin, totalOf));
        rows.push(...rowsOf(cases).map((row) => ({ origins, population, ...row })));
      }
    }
    console.log(`On the ${name} total:\n`);
    printTable(rows);
  }
}
