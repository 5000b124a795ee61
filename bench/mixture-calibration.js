// The full simulation-based calibration of the mixture's sampler. It fails if any parameter's ranks
// are not uniform. An argument sets the number of simulations of each model.
import { Table } from 'lexis-lab';
import { calibrationRanks, departures } from '../test/support/mixture-calibration.js';

/** Of all these standard normal scores, one passes this by chance in about one run of forty. */
const LIMIT = 4;
const simulations = Number(process.argv[2] ?? 400);
const plan = { simulations, cohorts: 6, women: 300, draws: 19, thinning: 25, warmup: 200 };
const MODELS = {
  'gamma/Weibull': {},
  'Hadwiger/gamma, trend, correlated': {
    young: 'hadwiger',
    old: 'gamma',
    trend: true,
    correlated: true,
  },
};

const rows = Object.entries(MODELS).map(([model, settings]) => {
  const scores = Object.entries(calibrationRanks({ ...plan, settings })).flatMap(([name, ranks]) =>
    Object.entries(departures(ranks, plan.draws)).map(([kind, z]) => ({
      of: `${kind} of ${name}`,
      z,
    })),
  );
  const worst = scores.reduce((a, b) => (Math.abs(b.z) > Math.abs(a.z) ? b : a));
  const rms = Math.hypot(...scores.map(({ z }) => z)) / Math.sqrt(scores.length);
  const calibrated = Math.abs(worst.z) < LIMIT;
  return {
    model,
    simulations,
    scores: scores.length,
    'RMS (1 if exact)': rms,
    largest: worst.z,
    of: worst.of,
    calibrated,
  };
});
console.log(
  String(new Table(rows, { caption: 'Departures of the ranks from uniform, in standard errors' })),
);
if (!rows.every((row) => row.calibrated)) process.exitCode = 1;
