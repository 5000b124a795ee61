// The two passes over the regions' draws, each for a batch of regions on any thread.
import type { Task } from '../../core/executor.js';
import type { ForecastSummaryData } from '../../demography/forecast-summary.js';
import { emptyTally, Sampler, type Drawn, type Plan, type Region, type Tally } from './draws.js';

interface Batch {
  plan: Plan;
  regions: Region[];
}

/** What is kept of a region's draws. */
export interface KeptRegion {
  summary: ForecastSummaryData;
  births?: Drawn;
}

/** Adds up the draws of some regions. */
export const tallyRegions: Task<Batch, Tally> = {
  module: import.meta.url,
  name: 'tallyRegions',
  builtIn: true,
  run({ plan, regions }, report) {
    const sampler = new Sampler(plan);
    const tally = emptyTally(plan);
    regions.forEach((region, i) => {
      sampler.addTo(tally, region);
      report((i + 1) / regions.length);
    });
    return tally;
  },
};

/** Draws some regions again, and keeps the summary of each one's rates and its yearly births. */
export const summariseRegions: Task<Batch & { tally: Tally; ageGroups?: boolean }, KeptRegion[]> = {
  module: import.meta.url,
  name: 'summariseRegions',
  builtIn: true,
  run({ plan, regions, tally, ageGroups }, report) {
    const sampler = new Sampler(plan);
    const room = new Float64Array(plan.rates.draws.length);
    return regions.map((region, i) => {
      const { forecast, births } = sampler.draw(region, tally, room);
      report((i + 1) / regions.length);
      return { summary: forecast.summary({ ageGroups }).data, births };
    });
  },
};
