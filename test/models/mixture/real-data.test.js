import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { load, mixture, score } from 'lexis-lab';
import { assertClose } from '../../support/assert.js';
import { root } from '../../support/cli.js';
import { needsData } from '../../support/real-data.js';

const file = 'tidied_hfd.csv';
const paper = mixture({ preset: 'paper' });

test(
  "England and Wales has Stan's posterior and the paper's error",
  needsData(file, 'asfrRR.txt'),
  async () => {
    const fit = await paper.fit((await load('GBRTENW', { file })).until(2006));
    assert.deepEqual(fit.warnings, []);
    const stan = JSON.parse(
      readFileSync(join(root, 'data/papers/hilton-stan.json'), 'utf8'),
    ).parameters;
    assert.deepEqual([...fit.posterior.names].sort(), Object.keys(stan).sort());
    for (const ours of fit.posterior.summaries()) {
      const [mean, sd, mcse] = stan[ours.variable];
      assertClose(ours.mean, mean, 5 * Math.hypot(mcse, ours.mcseMean), ours.variable);
      assertClose(ours.sd / sd, 1, 0.25, `sd of ${ours.variable}`);
    }
    const truth = await load('GBRTENW', { file: 'asfrRR.txt' });
    assertClose(
      score(fit.forecast({ horizon: 10 }), truth, { ages: [14, 49] }).rateRmse,
      0.0056,
      0.0004,
    );
  },
);

test(
  "Chile's short series forecasts the cohorts that it saw only in part",
  needsData(file),
  async () => {
    const chile = await load('CHL', { file });
    const fit = await paper.fit(chile, { chains: 1, draws: 100, onWarning() {} });
    const { mean, sd } = fit.forecast({ horizon: 1, draws: 100 }).tfr().at(2006);
    assertClose(mean, chile.tfr().at(2005), 0.1 + 3 * sd);
  },
);
