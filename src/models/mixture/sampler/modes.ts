// Chains that settle in different modes, and the paper's rule for choosing one (its section 5).

import type { ChainData } from '../../../mcmc/chain.js';
import { effectiveSize } from '../../../mcmc/diagnostics.js';
import { Posterior } from '../../../mcmc/posterior.js';
import { mean, range, variance } from '../../../numerics/vectors.js';
import type { Problem } from '../density/log-posterior.js';
import { importanceLoo } from '../loo.js';

/** One of the modes that the chains settled in. */
export interface MixtureMode {
  /** The chains that were in it, counted from 1. */
  chains: number[];
  /** Computed only where no mode held a majority. */
  looic?: number;
  /** Whether the fit's draws come from this mode. */
  chosen: boolean;
}

/** Two chains are in different modes when a parameter's means differ by this many sds, and… */
const APART_IN_SDS = 1.5;
/** …by this many Monte Carlo errors, so that slow mixing is not taken for a second mode. */
const APART_IN_ERRORS = 8;
/** Shorter chains say too little about their own error. */
const FEWEST_DRAWS = 50;
const LOO_DRAWS = 250;

function areApart(first: Float64Array, second: Float64Array): boolean {
  const pair = [first, second];
  const difference = Math.abs(mean(first) - mean(second));
  if (!(difference > APART_IN_SDS * Math.sqrt(mean(pair.map(variance))))) return false;
  const [a, b] = pair.map((draws) => variance(draws) / (effectiveSize(draws, 1) ?? 1));
  return difference > APART_IN_ERRORS * Math.sqrt(a + b);
}

/** The chains, counted from 0, in sets whose members all agree with each other. */
export function groupByMode(posterior: Posterior): number[][] {
  const chains = range(0, posterior.chainCount - 1);
  if (posterior.drawsPerChain < FEWEST_DRAWS) return [chains];
  const apart = chains.map(() => new Set<number>());
  for (const name of posterior.names) {
    const draws = posterior.chains(name);
    for (const chain of chains) {
      for (let other = 0; other < chain; other++) {
        if (!apart[chain].has(other) && areApart(draws[chain], draws[other]))
          apart[chain].add(other);
      }
    }
  }
  const groups: number[][] = [];
  for (const chain of chains) {
    const group = groups.find((members) => members.every((other) => !apart[chain].has(other)));
    if (group) group.push(chain);
    else groups.push([chain]);
  }
  return groups;
}

/** Chooses the group that holds most of the chains, or else the one with the lowest LOOIC. */
export function chooseMode(
  groups: readonly number[][],
  looicOf: (group: number[]) => number,
): MixtureMode[] {
  const majority = groups.findIndex((group) => 2 * group.length > groups.flat().length);
  const looics = majority < 0 ? groups.map(looicOf) : [];
  const chosen = majority < 0 ? looics.indexOf(Math.min(...looics)) : majority;
  return groups.map((group, i) => ({
    chains: group.map((chain) => chain + 1),
    ...(majority < 0 && { looic: looics[i] }),
    chosen: i === chosen,
  }));
}

/** The modes that some chains are in. */
export function findModes(problem: Problem, names: string[], chains: ChainData[]): MixtureMode[] {
  return chooseMode(groupByMode(new Posterior({ names, chains })), (group) => {
    const posterior = new Posterior({ names, chains: group.map((chain) => chains[chain]) });
    return importanceLoo(problem, posterior, LOO_DRAWS).looic;
  });
}

/** What was found and which mode was chosen, in words. */
export function describeModes(modes: readonly MixtureMode[]): string {
  const list = modes.map(({ chains, looic, chosen }) => {
    const remarks = [looic !== undefined && `LOOIC ${looic.toFixed(0)}`, chosen && 'chosen'].filter(
      Boolean,
    );
    const who = `${chains.length > 1 ? 'chains' : 'chain'} ${chains.join(', ')}`;
    return remarks.length > 0 ? `${who} (${remarks.join(', ')})` : who;
  });
  const rule = modes[0].looic === undefined ? 'holds the majority' : 'has the lowest LOOIC';
  return `The chains settled in ${modes.length} modes: ${list.join('; ')}. The fit describes only the mode that ${rule}, and another seed may choose another.`;
}
