import { formatValue, Table, Tabular } from '../core/table.js';
import type { Surface } from '../demography/surface.js';

/** A paper's number, which holds if ours is within `tolerance` of it. */
export interface NumericClaim {
  /** What the paper claims, in words. */
  claim: string;
  /** The paper's figure. */
  paper: number;
  /** The figure that this run found. */
  ours: number;
  /** The largest difference at which the claim holds. */
  tolerance: number;
  /** Why it does not hold. Shown only if it does not. */
  reason?: string;
}

/** A claim that is judged by some other rule. */
export interface JudgedClaim {
  /** What the paper claims, in words. */
  claim: string;
  /** What the paper found. */
  paper: number | string;
  /** What this run found. */
  ours: number | string;
  /** The rule in words, such as "below 7%". */
  tolerance: string;
  /** Whether the claim held by the rule. */
  held: boolean;
  /** Why it does not hold. Shown only if it does not. */
  reason?: string;
}

/** One line of a scorecard. On simulated data no claim is judged. */
export interface ScorecardLine {
  /** What the paper claims, in words. */
  claim: string;
  /** What the paper found, as text. */
  paper: string;
  /** What this run found, as text. */
  ours: string;
  /** The rule by which the claim is judged. */
  tolerance: string;
  /** Whether the claim held. */
  verdict: 'held' | 'did not hold' | 'simulated';
  /** Why the claim did not hold. */
  reason?: string;
}

/** A scorecard as plain data. */
export interface ScorecardData {
  /** The scorecard's heading. */
  title: string;
  /** Whether the findings rest on simulated data. */
  simulated: boolean;
  /** One line for each claim. */
  lines: ScorecardLine[];
}

/** What a paper claims beside what this run found. */
export class Scorecard extends Tabular {
  private readonly simulated: boolean;
  private readonly lines: ScorecardLine[] = [];

  /** `data` are the surfaces that the findings rest on. */
  constructor(
    /** The scorecard's heading. */
    readonly title: string,
    data: readonly Surface[],
  ) {
    super();
    this.simulated = data.some((surface) => surface.source.simulated);
  }

  /** Records a claim. One of the same wording is replaced, so a cell can be run again. */
  add(claim: NumericClaim | JudgedClaim): this {
    const held =
      'held' in claim ? claim.held : Math.abs(claim.ours - claim.paper) <= claim.tolerance;
    const verdict = held ? 'held' : 'did not hold';
    const line: ScorecardLine = {
      claim: claim.claim,
      paper: typeof claim.paper === 'number' ? asPrinted(claim.paper) : claim.paper,
      ours: formatValue(claim.ours),
      tolerance: 'held' in claim ? claim.tolerance : `± ${asPrinted(claim.tolerance)}`,
      verdict: this.simulated ? 'simulated' : verdict,
      reason: held || this.simulated ? undefined : claim.reason,
    };
    const earlier = this.lines.findIndex((each) => each.claim === line.claim);
    this.lines[earlier < 0 ? this.lines.length : earlier] = line;
    return this;
  }

  /** The scorecard as plain data. */
  toData(): ScorecardData {
    return { title: this.title, simulated: this.simulated, lines: [...this.lines] };
  }

  toTable(): Table {
    const { lines, simulated } = this;
    const held = lines.filter((line) => line.verdict === 'held').length;
    const outcome = simulated ? 'simulated data' : `${held} of ${lines.length} claims held`;
    return new Table(lines, {
      caption: `Scorecard: ${this.title} (${outcome})`,
      columns: ['claim', 'paper', 'ours', 'tolerance', 'verdict'],
      warnings: simulated
        ? [
            'These figures come from simulated data and replicate nothing. Run "lexis-lab data fetch".',
          ]
        : [],
      notes: lines.filter((line) => line.reason).map((line) => `${line.claim}: ${line.reason}`),
      maxRows: Infinity,
    });
  }
}

/** A published figure keeps the digits that it was printed with. */
function asPrinted(value: number): string {
  const text = String(value);
  return text.length <= 8 ? text : formatValue(value);
}
