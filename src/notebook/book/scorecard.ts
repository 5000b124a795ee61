import { escapeHtml } from '../../core/html.js';
import {
  sectionsOf,
  tally,
  type ScorecardData,
  type ScorecardLine,
} from '../../evaluation/scorecard.js';
import { MIME } from '../../teaching/mime.js';
import { displaysOf, type Notebook } from '../nbformat.js';

const FIGURES = ['paper', 'ours', 'tolerance'] as const;

/** The scorecards that a notebook shows. */
export function scorecardsOf(notebook: Notebook): ScorecardData[] {
  return displaysOf(notebook).flatMap(({ data }) => (data[MIME.scorecard] as ScorecardData) ?? []);
}

function lineHtml(line: ScorecardLine): string {
  const remarks = [line.place, line.reason].map((text) =>
    text ? `<small>${escapeHtml(text)}</small>` : '',
  );
  return [
    line.verdict === 'did not hold' ? '<tr class="missed">' : '<tr>',
    `<td>${escapeHtml(line.claim)}${remarks.join('')}</td>`,
    ...FIGURES.map((name) => `<td data-name="${name}">${escapeHtml(line[name])}</td>`),
    `<td class="verdict">${escapeHtml(line.verdict)}</td></tr>`,
  ].join('');
}

/** A scorecard that marks the claims that did not hold, and stacks its columns on a phone. */
export function scorecardHtml(scorecard: ScorecardData): string {
  const caption = `Scorecard: ${scorecard.title} (${tally([scorecard])})`;
  const head = ['claim', ...FIGURES, 'verdict'].map((name) => `<th>${name}</th>`).join('');
  const bodies = sectionsOf(scorecard.lines).map(({ heading, lines }) => {
    const title = heading ? `<tr><th colspan="5" scope="rowgroup">${heading}</th></tr>` : '';
    return `<tbody>${title}${lines.map(lineHtml).join('\n')}</tbody>`;
  });
  return `<table class="scorecard"><caption>${escapeHtml(caption)}</caption>
<thead><tr>${head}</tr></thead>${bodies.join('\n')}</table>`;
}
