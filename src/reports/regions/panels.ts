// The regions as small multiples. They are written straight as SVG, in a grid that wraps to fit
// the screen, since a chart of hundreds of panels is slow to draw and too small to read on a phone.
import { extent } from '../../charts/figure.js';
import { COLOURS } from '../../charts/theme.js';
import { ticksOf } from '../../charts/ticks.js';
import { escapeHtml } from '../../core/html.js';
import type { Estimate } from '../../demography/estimate.js';
import type { Series } from '../../demography/series.js';
import type { Block } from '../html/page.js';
import type { Track } from './run.js';

/** A panel's size, and the edges of its plot. */
const BOX = { width: 165, height: 108, left: 34, right: 162, top: 5, bottom: 92 };
/** The years of data that a panel shows. */
const HISTORY = 20;

/** The styles of {@link panels}. */
export const PANEL_CSS = `
.panels { display: grid; grid-template-columns: repeat(auto-fill, minmax(150px, 1fr)); gap: 0.7rem 0.5rem; margin-bottom: 1.5rem; }
.panels figure { margin: 0; align-self: end; break-inside: avoid; scroll-margin: 40vh; }
.panels :target { outline: 2px solid ${COLOURS.orange}; outline-offset: 3px; }
.panels figcaption { padding-top: 0.2rem; border-top: 1px solid #bbb; font-size: 0.8rem; font-weight: bold; line-height: 1.2; }
.panels svg { display: block; width: 100%; font-size: 10.5px; fill: #505050; }
.panels path { fill: none; stroke-width: 1.3; stroke-linecap: round; stroke-linejoin: round; }
.panels .grid { stroke: #e4e4e4; stroke-width: 1; }
.panels .band { fill: ${COLOURS.blue}; opacity: 0.25; }
.panels .whole { stroke: #8a8a8a; stroke-width: 1; stroke-dasharray: 3 3; }
.panels .past { stroke: ${COLOURS.black}; }
.panels .point { stroke: ${COLOURS.blue}; stroke-width: 1.6; }
.panels .later { stroke: ${COLOURS.red}; stroke-width: 3; }
`;

type Point = [year: number, value: number];

/** A panel's marks, by their class. */
function marksOf({
  estimate,
  heldOut,
}: Track): Record<'band' | 'past' | 'point' | 'later', Point[]> {
  const { index, marginals, observed } = estimate;
  const within = (series: Series | undefined, first: number, last: number): Point[] =>
    (series?.index ?? [])
      .map((year, i): Point => [year, series!.values[i]])
      .filter(([year]) => year >= first && year <= last);
  const edge = (p: number): Point[] => marginals.map((each, i) => [index[i], each.quantile(p)]);
  const past = within(observed, index[0] - HISTORY, index[0] - 1);
  const start = past.filter(([year]) => year === index[0] - 1);
  return {
    band: [...start, ...edge(0.1), ...edge(0.9).reverse()],
    past,
    point: [...start, ...marginals.map(({ mean }, i): Point => [index[i], mean])],
    later: within(heldOut, index[0], index.at(-1)!),
  };
}

function panelSvg(
  marks: Record<string, Point[]>,
  [first, last]: readonly number[],
  [low, high]: readonly number[],
  alt: string,
): string {
  const { width, height, left, right, top, bottom } = BOX;
  const x = (year: number): number =>
    Math.round(left + ((right - left) * (year - first)) / (last - first || 1));
  const y = (value: number): number =>
    +(bottom - ((bottom - top) * (value - low)) / (high - low)).toFixed(1);
  const ticks = ticksOf(low, high, 3);
  const short = (value: number, label: string): string =>
    high < 5000 ? label : value.toLocaleString('en', { notation: 'compact' });
  const paths = Object.entries(marks).map(([name, points]) => {
    // A dot is a line of no length, and a missing year breaks a line.
    const steps = points.map(([year, value], i) => {
      const isJoined = name !== 'later' && Math.abs(year - points[i - 1]?.[0]) <= 1;
      return `${isJoined ? 'L' : 'M'}${x(year)} ${y(value)}${isJoined ? '' : 'h0'}`;
    });
    return `<path class="${name}" d="${steps.join('')}"/>`;
  });
  return [
    `<svg viewBox="0 0 ${width} ${height}" role="img" aria-label="${escapeHtml(alt)}" text-anchor="end">`,
    `<path class="grid" d="${ticks.map(([value]) => `M${left} ${y(value)}H${right}`).join('')}"/>`,
    ...ticks.map(
      ([value, label]) => `<text x="${left - 3}" y="${y(value) + 3}">${short(value, label)}</text>`,
    ),
    `<text x="${left}" y="${height - 3}" text-anchor="start">${first}</text><text x="${right}" y="${height - 3}">${last}</text>`,
    ...paths,
    '</svg>',
  ].join('');
}

function altOf(name: string, estimate: Estimate): string {
  const year = estimate.index.at(-1)!;
  const { mean, q10, q90 } = estimate.at(year);
  const [point, low, high] = [mean, q10, q90].map((value) =>
    value.toFixed(estimate.measure === 'tfr' ? 2 : 0),
  );
  return `${name}: ${point} in ${year}, with an 80% interval from ${low} to ${high}.`;
}

/**
 * One panel for each region, whose id is its measure and its position. Given the whole, they
 * share one scale and draw it too. Otherwise each has its own scale from zero.
 */
export function panels(regions: readonly { name: string; track: Track }[], whole?: Track): Block {
  const all = regions.map(({ track }) => marksOf(track));
  const ends = (points: Point[], axis: 0 | 1): number[] =>
    extent(points.map((point) => point[axis]));
  const everything = all.flatMap((marks) => Object.values(marks).flat());
  const years = ends(everything, 0);
  const { past = [], point = [] } = whole ? marksOf(whole) : {};
  const line = [...past, ...point].filter(([year]) => year >= years[0]);
  const [low, high] = ends([...everything, ...line], 1);
  const figures = regions.map(({ name, track: { estimate } }, i) => {
    const values = whole
      ? [Math.max(0, low - 0.05), high + 0.05]
      : [0, Math.max(3, ends(Object.values(all[i]).flat(), 1)[1])];
    const svg = panelSvg({ whole: line, ...all[i] }, years, values, altOf(name, estimate));
    return `<figure id="${estimate.measure}-${i + 1}"><figcaption>${escapeHtml(name)}</figcaption>${svg}</figure>`;
  });
  return { html: `<div class="panels">${figures.join('\n')}</div>` };
}
