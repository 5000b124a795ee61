import { InputError } from '../core/errors.js';
import { Table, Tabular } from '../core/table.js';
import { quantileOfSorted, range } from '../numerics/vectors.js';
import { AgeGroupRates, groupsOver } from './age-groups.js';
import { Estimate, type Marginal } from './estimate.js';
import type { Series } from './series.js';
import { agesInWords, requireAges, Surface, type SurfaceData } from './surface.js';

/** A summary keeps a measure's quantiles at every multiple of one over this, but for 0 and 1. */
const STEPS = 40;

/** A measure's distribution at each of its years or cohorts, as plain data. */
export interface KeptMeasure {
  index: readonly number[];
  marginals: { mean: number; sd: number; drawMean?: number; quantiles: number[] }[];
}

/** Options of {@link Forecast.summary}. */
export interface SummaryOptions {
  /** Whether to keep the rates by five-year age group too. Default false. */
  ageGroups?: boolean;
}

/** What a {@link ForecastSummary} is made of. It is plain data, which can be sent between threads. */
export interface ForecastSummaryData {
  /** @internal */
  model: string;
  /** @internal */
  observed: SurfaceData;
  /** @internal */
  drawCount: number;
  /** @internal For each cell in turn, the columns of a `Summary` and then the mean of its draws. */
  rates: Float64Array;
  /** @internal */
  measures: Record<'tfr' | 'mean_age' | 'completed_fertility', KeptMeasure>;
  /** @internal The sum of each five-year group's rates, if they were asked for. */
  groupTotals?: KeptMeasure[];
  /** @internal */
  warnings: readonly string[];
  /** @internal */
  notes: readonly string[];
  /** @internal */
  assumptions: Readonly<Record<string, number | string | boolean>>;
}

/** What a summary keeps of an estimate. */
export function keptOf({ index, marginals }: Estimate): KeptMeasure {
  const shares = range(1, STEPS - 1).map((step) => step / STEPS);
  return {
    index,
    marginals: marginals.map((marginal) => ({
      mean: marginal.mean,
      sd: marginal.sd,
      drawMean: marginal.drawMean,
      quantiles: shares.map((share) => marginal.quantile(share)),
    })),
  };
}

function quantileAmong(quantiles: readonly number[], p: number): number {
  // Rounding must not turn a quantile that was kept into one between two.
  const step = Math.round(p * STEPS * 1e9) / 1e9;
  if (Number.isInteger(step) && quantiles[step - 1] !== undefined) return quantiles[step - 1];
  if (step > 1 && step < STEPS - 1) return quantileOfSorted(quantiles, (step - 1) / (STEPS - 2));
  throw new InputError(
    `A summary has no quantile at ${+p.toPrecision(6)}: choose from 0.025 to 0.975, or forecast the population alone.`,
  );
}

/** The estimate that was kept of the measure whose past is `observed`. */
export function estimateOf({ index, marginals: kept }: KeptMeasure, observed: Series): Estimate {
  const marginals = kept.map(({ quantiles, ...moments }): Marginal => ({
    ...moments,
    quantile: (p) => quantileAmong(quantiles, p),
  }));
  const { measure, axis, label } = observed;
  return new Estimate({ measure, axis, label, index, marginals, observed });
}

/**
 * A forecast without its draws, and about a hundredth of its size. Its measures keep their
 * quantiles at every 2.5%, and interpolate between those.
 */
export class ForecastSummary extends Tabular {
  /** The model's name. */
  readonly model: string;
  /** The data that the model saw, at the forecast's ages. */
  readonly observed: Surface;
  /** The population's code. */
  readonly population: string;
  /** The years that are forecast. */
  readonly years: readonly number[];
  /** The number of surfaces that were drawn. */
  readonly drawCount: number;
  /** What went wrong or is doubtful, in the fit or in the forecast. */
  readonly warnings: readonly string[];
  /** What the forecast assumed. */
  readonly notes: readonly string[];
  /** The figures that the forecast assumed, by name, such as `longRunTfr`. */
  readonly assumptions: Readonly<Record<string, number | string | boolean>>;
  /** @internal */
  readonly data: ForecastSummaryData;

  constructor(data: ForecastSummaryData) {
    super();
    this.data = data;
    this.model = data.model;
    this.observed = new Surface(data.observed);
    this.population = this.observed.population;
    this.years = data.measures.tfr.index;
    this.drawCount = data.drawCount;
    this.warnings = data.warnings;
    this.notes = data.notes;
    this.assumptions = data.assumptions;
  }

  /** The total fertility rate, year by year. */
  tfr(): Estimate {
    return estimateOf(this.data.measures.tfr, this.observed.tfr());
  }

  /** The mean exact age at childbearing, year by year. */
  meanAge(): Estimate {
    return estimateOf(this.data.measures.mean_age, this.observed.meanAge());
  }

  /** Children per woman of each cohort that the data and the forecast follow from age 15 to 44. */
  completedFertility(): Estimate {
    return estimateOf(this.data.measures.completed_fertility, this.observed.completedFertility());
  }

  /** The rates by five-year age group. The summary must have been made with `ageGroups`. */
  byAgeGroup(): AgeGroupRates {
    const { observed, data } = this;
    requireAges(observed);
    if (!data.groupTotals) {
      throw new InputError('This summary has no age groups: make it with { ageGroups: true }.');
    }
    return new AgeGroupRates(groupsOver(observed.ages), ({ firstAge, lastAge }, i) =>
      estimateOf(data.groupTotals![i], observed.withAges(firstAge, lastAge).tfr()),
    );
  }

  toTable(): Table {
    return periodTable(this);
  }
}

/** The table that shows a forecast or its summary: the TFR and the mean age, year by year. */
export function periodTable(
  forecast: Pick<
    ForecastSummary,
    'model' | 'observed' | 'drawCount' | 'warnings' | 'notes' | 'tfr' | 'meanAge'
  >,
): Table {
  const { model, observed, drawCount, warnings, notes } = forecast;
  const tfr = forecast.tfr();
  const meanAge = forecast.meanAge();
  const rows = tfr.index.map((year) => {
    const { mean, q025, q975 } = tfr.at(year);
    const age = meanAge.index.includes(year) ? meanAge.at(year).mean : undefined;
    const row = { year, TFR: mean, '2.5%': q025, '97.5%': q975 };
    return observed.source.tfrOnly ? row : { ...row, 'mean age': age };
  });
  return new Table(rows, {
    caption: `${model} forecast: ${observed.label}, ${agesInWords(observed)}, ${drawCount} draws`,
    warnings,
    notes,
    maxRows: 10,
  });
}
