import { centredCurve } from '../curves.js';
import { readCurves, type Continuation } from '../draws.js';
import { readProcesses, withDepartures } from './layout.js';
import { TFR_PROCESS } from './priors.js';
import { paceAt } from './tempo.js';

/** Future shocks over past ones, at the median. Chosen with the priors. */
const VOLATILITY = { curve: 0.65, tfr: 0.95 };
/** Some futures are calm and some are not: each is up to this many times above or below that. */
const UNREST = 2.4;

/** Each process stays within what a human population could do, unless it starts outside. */
const PLAUSIBLE = [
  [20, 38],
  [Math.log(3.5), Math.log(10)],
  [-1.1, 1.1],
  [Math.log(0.2), Math.log(8)],
];

/** Runs the processes on from the last year. `meanAges` are given if the TFR has a tempo effect. */
export function learntPriorFuture(
  years: readonly number[],
  horizon: number,
  clusters: boolean,
  meanAges?: readonly number[],
): Continuation {
  return (draw, random) => {
    const { curves, rest } = readCurves(draw, years.length);
    const path = curves.map((curve, t) => ({ year: years[t], ...curve, tfr: rest[t] }));
    const processes = readProcesses(draw, clusters);
    const means = meanAges && [...meanAges];
    const unrest = UNREST ** (2 * random.uniform() - 1);
    for (let h = 0; h < horizon; h++) {
      const values = processes.map(({ process, state }, i) => {
        const size = unrest * (i === TFR_PROCESS ? VOLATILITY.tfr : VOLATILITY.curve);
        const [low, high] = PLAUSIBLE[i] ?? [-Infinity, Infinity];
        const lowest = Math.min(low, state.level);
        const highest = Math.max(high, state.level);
        process.advance(state, size * random.normal(), size * random.normal());
        state.level = Math.min(highest, Math.max(lowest, state.level));
        return state.level + process.parameters.noiseSd * random.normal();
      });
      const [mean, logSd, skew, logTfr] = withDepartures(values);
      means?.push(mean);
      const postponed = means ? rest[years.length] * paceAt(means, path.length) : 0;
      const curve = centredCurve(mean, logSd, skew);
      path.push({ year: years[0] + path.length, ...curve, tfr: Math.exp(logTfr - postponed) });
    }
    return path;
  };
}
