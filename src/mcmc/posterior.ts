import { InputError, nearest } from '../core/errors.js';
import { Table, Tabular } from '../core/table.js';
import { sum } from '../numerics/vectors.js';
import type { ChainData } from './chain.js';
import { diagnose, joined, type Diagnostics } from './diagnostics.js';

/** A posterior as plain data. */
export interface PosteriorData {
  /** The parameters, such as `level[1926]`. */
  names: readonly string[];
  /** All of one length. */
  chains: readonly ChainData[];
  /** Present if the draws come from {@link sample}. */
  own?: {
    /** The names that are computed from the parameters. These may be constant. */
    derived: readonly string[];
    /** The likelihood was left out. */
    priorOnly: boolean;
  };
}

/** The diagnostics of one named parameter. */
export interface ParameterSummary extends Diagnostics {
  /** The parameter's name. */
  variable: string;
}

/** The worst diagnostics over all parameters. A figure that cannot be computed is absent. */
export interface Convergence {
  /** Every R-hat is below 1.01 and every effective sample size is above 400. */
  converged: boolean;
  /** The largest R-hat. */
  maxRhat?: number;
  /** The smallest bulk effective sample size. */
  minEssBulk?: number;
  /** The smallest tail effective sample size. */
  minEssTail?: number;
  /** Divergent trajectories, over all chains. */
  divergences: number;
}

const RHAT_LIMIT = 1.01;
const ESS_LIMIT = 400;

/** Diagnostics take a moment, and a model asks for them before its fit does. */
const summariesOf = new WeakMap<PosteriorData, ParameterSummary[]>();

/** MCMC draws, with the chains kept apart, and their diagnostics. */
export class Posterior extends Tabular {
  /** The names of the parameters. */
  readonly names: readonly string[];
  /** The number of chains. */
  readonly chainCount: number;
  /** The number of draws that each chain kept. */
  readonly drawsPerChain: number;
  /** Draws in all chains together. */
  readonly drawCount: number;
  /** Summed over the chains, as if they had run on one core. */
  readonly warmupSeconds: number;
  /** Summed over the chains, as if they had run on one core. */
  readonly samplingSeconds: number;
  /** Whether `sample` drew these from the prior alone. */
  readonly priorOnly: boolean;

  constructor(private readonly data: PosteriorData) {
    super();
    this.names = data.names;
    this.priorOnly = data.own?.priorOnly ?? false;
    this.chainCount = data.chains.length;
    this.drawsPerChain = data.chains[0].draws.length / data.names.length;
    this.drawCount = this.chainCount * this.drawsPerChain;
    this.warmupSeconds = this.total('warmupSeconds');
    this.samplingSeconds = this.total('samplingSeconds');
  }

  /** One parameter's draws, chain by chain. */
  chains(name: string): Float64Array[] {
    return this.column(this.indexOf(name));
  }

  /** One parameter's draws from all chains. */
  draws(name: string): Float64Array {
    return joined(this.chains(name));
  }

  /** The draws of each entry of a vector: `level` gives those of `level[1926]`, `level[1927]`… */
  vector(name: string): Float64Array[] {
    const entries = this.names.filter((each) => each.startsWith(`${name}[`));
    return (entries.length > 0 ? entries : [name]).map((entry) => this.draws(entry));
  }

  /** Every parameter's value in one draw, in the order of `names`. Counts on through the chains. */
  draw(index: number): Float64Array {
    const { draws } = this.data.chains[Math.floor(index / this.drawsPerChain)];
    const start = (index % this.drawsPerChain) * this.names.length;
    return draws.subarray(start, start + this.names.length);
  }

  /** One parameter's mean, sd and diagnostics. */
  summary(name: string): ParameterSummary {
    return { variable: name, ...diagnose(this.chains(name)) };
  }

  /** Every parameter's mean, sd and diagnostics. */
  summaries(): readonly ParameterSummary[] {
    const summaries =
      summariesOf.get(this.data) ??
      this.names.map((variable, i) => ({ variable, ...diagnose(this.column(i)) }));
    summariesOf.set(this.data, summaries);
    return summaries;
  }

  /** The worst diagnostics, and whether they pass. */
  convergence(): Convergence {
    const summaries = this.summaries();
    const worst = (key: keyof Diagnostics, pick: typeof Math.min): number | undefined => {
      const known = summaries.map((each) => each[key]).filter((value) => value !== undefined);
      return known.length > 0 ? known.reduce((a, b) => pick(a, b)) : undefined;
    };
    return {
      converged: this.failures().length === 0,
      maxRhat: worst('rhat', Math.max),
      minEssBulk: worst('essBulk', Math.min),
      minEssTail: worst('essTail', Math.min),
      divergences: this.total('divergences'),
    };
  }

  /** What is wrong with these draws, in sentences. Empty when they can be trusted. */
  warnings(): string[] {
    const { converged, divergences } = this.convergence();
    const warnings = converged ? [] : [this.describeFailure()];
    const remedy = this.data.own
      ? 'Raise targetAcceptance, or reparameterise the model.'
      : 'Try a longer warm-up.';
    if (divergences > 0) {
      warnings.push(
        `${divergences} of ${this.drawCount} transitions diverged, so a part of the posterior may have been missed. ${remedy}`,
      );
    }
    const saturations = this.total('saturations');
    if (saturations > 0.05 * this.drawCount) {
      warnings.push(
        `${saturations} of ${this.drawCount} trajectories were cut short, which makes sampling slow. Try a longer warm-up.`,
      );
    }
    return warnings;
  }

  /** The sampler's size and health, as a fit's table shows them. */
  facts(): Record<string, string | number | boolean | undefined> {
    const { converged, maxRhat, minEssBulk, minEssTail, divergences } = this.convergence();
    const leapfrogs = this.total('leapfrogs');
    return {
      'chains × draws': `${this.chainCount} × ${this.drawsPerChain}`,
      converged,
      'largest R-hat': maxRhat,
      'smallest bulk ESS': minEssBulk && Math.round(minEssBulk),
      'smallest tail ESS': minEssTail && Math.round(minEssTail),
      ...(leapfrogs > 0 && { divergences, 'leapfrog steps a draw': leapfrogs / this.drawCount }),
    };
  }

  /** One row a parameter, with the column names of R's `posterior`. */
  toTable(): Table {
    const rows = this.summaries().map((each) => ({
      variable: each.variable,
      mean: each.mean,
      sd: each.sd,
      mcse_mean: each.mcseMean,
      ess_bulk: each.essBulk,
      ess_tail: each.essTail,
      rhat: each.rhat,
    }));
    const caption = `${this.priorOnly ? 'Prior' : 'Posterior'}: ${this.chainCount} chains of ${this.drawsPerChain} draws`;
    return new Table(rows, { caption, warnings: this.warnings(), maxRows: 12 });
  }

  private failures(): ParameterSummary[] {
    // A derived quantity may be fixed by design, as is the effect of a reference category.
    const isFixed = ({ variable, rhat, mean }: ParameterSummary): boolean =>
      rhat === undefined && Number.isFinite(mean) && !!this.data.own?.derived.includes(variable);
    return this.summaries().filter((each) => !passes(each) && !isFixed(each));
  }

  private describeFailure(): string {
    const failed = this.failures();
    const badness = ({ rhat = Infinity, essBulk = 0, essTail = 0 }: Diagnostics): number =>
      Math.max((rhat - 1) / (RHAT_LIMIT - 1), ESS_LIMIT / Math.min(essBulk, essTail));
    const worst = failed.reduce((a, b) => (badness(b) > badness(a) ? b : a));
    const { variable, rhat, essBulk = 0, essTail = 0 } = worst;
    const state =
      rhat === undefined
        ? 'which never moved, is not finite or has too few draws'
        : `with R-hat ${rhat.toFixed(3)} and ESS ${Math.floor(Math.min(essBulk, essTail))}`;
    return `NOT CONVERGED: ${failed.length} of ${this.names.length} parameters miss R-hat < ${RHAT_LIMIT} or ESS > ${ESS_LIMIT}. The worst is ${variable}, ${state}. Do not rely on this fit: run more draws.`;
  }

  private total(key: Exclude<keyof ChainData, 'draws'>): number {
    return sum(this.data.chains.map((chain) => chain[key]));
  }

  private indexOf(name: string): number {
    const index = this.names.indexOf(name);
    if (index >= 0) return index;
    throw new InputError(
      `There is no parameter "${name}": try ${nearest(name, this.names).join(', ')}.`,
    );
  }

  private column(index: number): Float64Array[] {
    return this.data.chains.map(({ draws }) => {
      const values = new Float64Array(this.drawsPerChain);
      for (let i = 0; i < values.length; i++) values[i] = draws[i * this.names.length + index];
      return values;
    });
  }
}

function passes({ rhat = Infinity, essBulk = 0, essTail = 0 }: Diagnostics): boolean {
  return rhat < RHAT_LIMIT && Math.min(essBulk, essTail) > ESS_LIMIT;
}
