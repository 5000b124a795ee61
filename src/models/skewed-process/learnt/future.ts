import { centredCurve } from '../curves.js';
import { readCurves, type Continuation } from '../draws.js';
import { readProcesses } from './chain.js';

/** Each process's future shocks over its past ones, at the median. Chosen with the priors. */
const VOLATILITIES = [0.65, 0.65, 0.65, 0.95];
/** Some futures are calm and some are not: each is up to this many times above or below that. */
const UNREST = 2.4;

/** Each process stays within what a human population could do, unless it starts outside. */
const PLAUSIBLE = [
  [20, 38],
  [Math.log(3.5), Math.log(10)],
  [-1.1, 1.1],
  [Math.log(0.2), Math.log(8)],
];

/** Runs the four processes on from the last year. */
export function learntPriorFuture(years: readonly number[], horizon: number): Continuation {
  return (draw, random) => {
    const { curves, rest } = readCurves(draw, years.length);
    const path = curves.map((curve, t) => ({ year: years[t], ...curve, tfr: rest[t] }));
    const processes = readProcesses(draw);
    const unrest = UNREST ** (2 * random.uniform() - 1);
    for (let h = 0; h < horizon; h++) {
      const [mean, logSd, skew, logTfr] = processes.map(({ process, state }, i) => {
        const size = unrest * VOLATILITIES[i];
        const lowest = Math.min(PLAUSIBLE[i][0], state.level);
        const highest = Math.max(PLAUSIBLE[i][1], state.level);
        process.advance(state, size * random.normal(), size * random.normal());
        state.level = Math.min(highest, Math.max(lowest, state.level));
        return state.level + process.parameters.noiseSd * random.normal();
      });
      const curve = centredCurve(mean, logSd, skew);
      path.push({ year: years[0] + path.length, ...curve, tfr: Math.exp(logTfr) });
    }
    return path;
  };
}
