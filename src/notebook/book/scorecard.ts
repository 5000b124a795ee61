import { escapeHtml } from '../../core/html.js';
import type { ScorecardData, ScorecardLine } from '../../evaluation/scorecard.js';

const FIGURES = ['paper', 'ours', 'tolerance'] as const;

/** The outcome of some scorecards, in a few words. */
export function tally(scorecards: readonly ScorecardData[]): string {
  if (scorecards.some(({ simulated }) => simulated))
    return 'simulated data, which replicate nothing';
  const lines = scorecards.flatMap((scorecard) => scorecard.lines);
  return `${lines.filter(({ verdict }) => verdict === 'held').length} of ${lines.length} claims held`;
}

function lineHtml(line: ScorecardLine): string {
  const reason = line.reason ? `<small>${escapeHtml(line.reason)}</small>` : '';
  return [
    line.verdict === 'did not hold' ? '<tr class="missed">' : '<tr>',
    `<td>${escapeHtml(line.claim)}${reason}</td>`,
    ...FIGURES.map((name) => `<td data-name="${name}">${escapeHtml(line[name])}</td>`),
    `<td class="verdict">${escapeHtml(line.verdict)}</td></tr>`,
  ].join('');
}

/** A scorecard that marks the claims that did not hold, and stacks its columns on a phone. */
export function scorecardHtml(scorecard: ScorecardData): string {
  const caption = `Scorecard: ${scorecard.title} (${tally([scorecard])})`;
  const head = ['claim', ...FIGURES, 'verdict'].map((name) => `<th>${name}</th>`).join('');
  return `<table class="scorecard"><caption>${escapeHtml(caption)}</caption>
<thead><tr>${head}</tr></thead><tbody>${scorecard.lines.map(lineHtml).join('\n')}</tbody></table>`;
}
