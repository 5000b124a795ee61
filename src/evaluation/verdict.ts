// The one rule by which every scorecard judges a finding.
import { InputError } from '../core/errors.js';
import { formatValue } from '../core/table.js';

/** A simulated figure may be off by this many of its Monte Carlo standard errors. */
const STANDARD_ERRORS = 3;
/** A number, or a range, with an optional word before it and a unit after it. */
const PRINTED = /^(?:about |near )?([-−]?\d+(?:\.\d+)?)(?:(?:–| to )([-−]?\d+(?:\.\d+)?))?[^\d]*$/;

/** What every finding on a scorecard says. */
export interface FindingText {
  /** What is claimed, in words. */
  claim: string;
  /** Where the paper says it, such as "Table 2". For a check, what it is checked against. */
  place: string;
  /** Why it does not hold. Shown only if it does not. */
  reason?: string;
}

/**
 * A printed figure or range, or a table of them. It holds if each of ours is within the sum of half
 * the last printed digit, three Monte Carlo standard errors, and the known difference in data.
 */
export interface FigureFinding extends FindingText {
  /** As printed, in text so that its digits are kept: "0.0050", "about 33", "5–7%". */
  paper: string | readonly string[];
  /** What this run found, in the same unit. */
  ours: number | readonly number[];
  /** The Monte Carlo standard error of the difference. Default 0. */
  monteCarlo?: number | readonly number[];
  /** How far the difference between the paper's data and ours is measured to move it. Default 0. */
  data?: number | readonly number[];
}

/** A claim in words, stated as a comparison. It holds if ours is on the claimed side. */
export interface ComparisonFinding extends FindingText {
  /** What the paper says, in a few words. */
  paper: string;
  /** What this run found. */
  ours: number;
  /** What it must exceed. */
  above?: number;
  /** What it must be less than. */
  below?: number;
}

/** A claim that names something, such as the best model. It holds if ours is the same text. */
export interface NameFinding extends FindingText {
  /** What the paper names. */
  paper: string;
  /** What this run names. */
  ours: string;
}

/** Something that a scorecard can judge. */
export type Finding = FigureFinding | ComparisonFinding | NameFinding;

/** A finding's figures as text, and whether it held. */
export interface Judgement {
  paper: string;
  ours: string;
  tolerance: string;
  held: boolean;
}

const brief = (value: number): string => String(Number(value.toPrecision(2)));

/** How far one figure of ours lies outside the printed one, and the parts of its tolerance. */
function entryOf(finding: FigureFinding, i: number): { gap: number; parts: number[] } {
  const at = (values: number | readonly number[] = 0): number =>
    typeof values === 'number' ? values : values[i];
  const printed = [finding.paper].flat()[i];
  const [, low, high = low] = PRINTED.exec(printed) ?? [];
  if (typeof printed !== 'string' || low === undefined) {
    throw new InputError(
      `"${finding.claim}" has the paper's figure ${JSON.stringify(printed)}: give it in text as printed, such as "0.0050" or "5–7%", or give "above" or "below".`,
    );
  }
  const [from, to] = [low, high].map((text) => Number(text.replace('−', '-')));
  const decimals = Math.max(...[low, high].map((text) => text.split('.')[1]?.length ?? 0));
  const parts = [0.5 / 10 ** decimals, STANDARD_ERRORS * at(finding.monteCarlo), at(finding.data)];
  if (parts.some((part) => part === undefined || part < 0)) {
    throw new InputError(
      `"${finding.claim}" has a missing or negative "monteCarlo" or "data": give one size, or one for each figure.`,
    );
  }
  const ours = at(finding.ours);
  return { gap: Math.max(0, from - ours, ours - to), parts };
}

function judgeFigures(finding: FigureFinding): Judgement {
  const [paper, ours] = [[finding.paper].flat(), [finding.ours].flat()];
  if (paper.length !== ours.length || paper.length === 0) {
    throw new InputError(
      `"${finding.claim}" has ${paper.length} of the paper's figures and ${ours.length} of ours: give one of ours for each.`,
    );
  }
  const entries = paper.map((_, i) => {
    const { gap, parts } = entryOf(finding, i);
    const tolerance = parts[0] + parts[1] + parts[2];
    const excess = Number.isFinite(gap + tolerance) ? gap / tolerance : Infinity;
    return { i, parts, tolerance, excess };
  });
  const within = entries.filter(({ excess }) => excess <= 1 + 1e-9).length;
  const { i, parts, tolerance } = entries.reduce((a, b) => (b.excess > a.excess ? b : a));
  const sources = ['rounding', 'Monte Carlo', 'data'].filter((_, part) => parts[part] > 0);
  const isTable = paper.length > 1;
  return {
    paper: paper[i],
    ours: `${formatValue(ours[i])}${isTable ? ` (the furthest; ${within} of ${paper.length} agree)` : ''}`,
    tolerance: `± ${brief(tolerance)} (${sources.join(', ')})`,
    held: within === paper.length,
  };
}

function judgeComparison({ paper, ours, above, below }: ComparisonFinding): Judgement {
  const sides = Object.entries({ above, below }).filter(([, bound]) => bound !== undefined);
  return {
    paper,
    ours: formatValue(ours),
    tolerance: sides.map(([side, bound]) => `${side} ${formatValue(bound)}`).join(' and '),
    held: ours > (above ?? -Infinity) && ours < (below ?? Infinity),
  };
}

/** Judges a finding. A figure of ours that is missing does not hold. */
export function judge(finding: Finding): Judgement {
  const { paper, ours, above, below } = finding as ComparisonFinding & { ours: unknown };
  if (typeof finding.ours === 'string')
    return { paper, ours: finding.ours, tolerance: 'the same', held: paper === finding.ours };
  if (above === undefined && below === undefined) return judgeFigures(finding as FigureFinding);
  return judgeComparison({ ...finding, paper, ours });
}
