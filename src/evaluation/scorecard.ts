import { InputError } from '../core/errors.js';
import { formatValue, Table, Tabular } from '../core/table.js';
import type { Surface } from '../demography/surface.js';
import { judge, type Finding } from './verdict.js';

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
  /** Where the paper makes the claim, or what a check is checked against. */
  place?: string;
  /** Why the line is not counted: our settings were tuned to give it, or it checks our own work. */
  apart?: 'tuned' | 'check';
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

/** The headings of the lines that are not counted. */
const APART = {
  tuned: 'Not counted: results that our settings were chosen to give',
  check: 'Not counted: checks of our own work',
} as const;

/** The outcome of some scorecards, in a few words. Only the papers' own claims count. */
export function tally(scorecards: readonly ScorecardData[]): string {
  if (scorecards.some(({ simulated }) => simulated)) return 'simulated data';
  const lines = scorecards.flatMap((scorecard) => scorecard.lines);
  const claims = lines.filter(({ apart }) => !apart);
  if (claims.length === 0 && lines.length > 0) return 'no claims of a paper';
  return `${claims.filter(({ verdict }) => verdict === 'held').length} of ${claims.length} claims held`;
}

/**
 * What a paper claims beside what this run found.
 *
 * @example
 * ```ts
 * const card = new Scorecard('A paper', [surface])
 *   .claim({ claim: 'The error', place: 'Table 1', paper: '0.0053', ours: rmse, monteCarlo: 1e-4 })
 *   .claim({ claim: 'It beats frozen rates', place: 'Section 3', paper: 'lower', ours: rmse, below: frozen });
 * ```
 */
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

  /** Records a claim of the paper. One of the same wording is replaced, so a cell can be run again. */
  claim(finding: Finding): this {
    return this.find(finding);
  }

  /** Records a result that our settings were chosen to give. It is shown apart, and not counted. */
  tuned(finding: Finding): this {
    return this.find(finding, 'tuned');
  }

  /** Records a check of our own work. It is shown apart, and not counted. */
  check(finding: Finding): this {
    return this.find(finding, 'check');
  }

  /** Records a claim with a tolerance or a verdict of your own, where `claim` would derive them. */
  add(claim: NumericClaim | JudgedClaim): this {
    const held =
      'held' in claim ? claim.held : Math.abs(claim.ours - claim.paper) <= claim.tolerance;
    return this.record(held, {
      claim: claim.claim,
      paper: typeof claim.paper === 'number' ? asPrinted(claim.paper) : claim.paper,
      ours: formatValue(claim.ours),
      tolerance: 'held' in claim ? claim.tolerance : `± ${asPrinted(claim.tolerance)}`,
      reason: claim.reason,
    });
  }

  private find(finding: Finding, apart?: ScorecardLine['apart']): this {
    const { claim, place, reason } = finding;
    if (!place) {
      throw new InputError(`"${claim}" has no "place": say where it stands, such as "Table 2".`);
    }
    const { held, ...figures } = judge(finding);
    return this.record(held, { claim, place, ...figures, reason, ...(apart && { apart }) });
  }

  private record(held: boolean, found: Omit<ScorecardLine, 'verdict'>): this {
    const verdict = held ? 'held' : 'did not hold';
    const line: ScorecardLine = {
      ...found,
      verdict: this.simulated ? 'simulated' : verdict,
      reason: held || this.simulated ? undefined : found.reason,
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
    const columns = ['claim', 'paper', 'ours', 'tolerance', 'verdict'];
    if (lines.some(({ place }) => place)) columns.splice(1, 0, 'place');
    const blank = Object.fromEntries(columns.map((column) => [column, '']));
    const rows = sectionsOf(lines).flatMap((section) =>
      section.heading ? [{ ...blank, claim: section.heading }, ...section.lines] : section.lines,
    );
    return new Table(rows, {
      caption: `Scorecard: ${this.title} (${tally([this.toData()])})`,
      columns,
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

/** The paper's claims, and then under their headings the lines that are not counted. */
export function sectionsOf(
  all: readonly ScorecardLine[],
): { heading?: string; lines: ScorecardLine[] }[] {
  return ([undefined, 'tuned', 'check'] as const)
    .map((kind) => ({
      heading: kind && APART[kind],
      lines: all.filter(({ apart }) => apart === kind),
    }))
    .filter(({ lines }) => lines.length > 0);
}

/** A published figure keeps the digits that it was printed with. */
function asPrinted(value: number): string {
  const text = String(value);
  return text.length <= 8 ? text : formatValue(value);
}
