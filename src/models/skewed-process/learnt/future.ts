import { readCurves, type Continuation } from '../draws.js';
import { centredCurve } from '../curves.js';
import { readProcesses } from './chain.js';

/** Each process's future shocks over its past ones, at the median. Chosen with the priors. */
const VOLATILITIES = [0.65, 0.65, 0.65, 0.95];
/** The sd of the log of that ratio: some futures are calm, and a few are like the 1990s. */
const VOLATILITY_SD = 0.5;

/** Runs the four processes on from the last year. */
export function learntPriorFuture(years: readonly number[], horizon: number): Continuation {
  return (draw, random) => {
    const { curves, rest } = readCurves(draw, years.length);
    const path = curves.map((curve, t) => ({ year: years[t], ...curve, tfr: rest[t] }));
    const processes = readProcesses(draw);
    const unrest = Math.exp(VOLATILITY_SD * random.normal());
    for (let h = 0; h < horizon; h++) {
      const [mean, logSd, skew, logTfr] = processes.map(({ process, state }, i) => {
        const size = unrest * VOLATILITIES[i];
        process.advance(state, size * random.normal(), size * random.normal());
        return state.level + process.parameters.noiseSd * random.normal();
      });
      const curve = centredCurve(mean, logSd, skew);
      path.push({ year: years[0] + path.length, ...curve, tfr: Math.exp(logTfr) });
    }
    return path;
  };
}
