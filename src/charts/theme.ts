import type { ChartColour } from './options.js';

/** Arimo draws the PNGs. The others have the same letter widths, so that one layout fits all. */
export const FONT = 'Arimo, Arial, "Liberation Sans", Helvetica, sans-serif';
export const FONT_SIZES = { title: 15, subtitle: 12, axis: 12, label: 11 } as const;

/** Okabe and Ito's palette, with a grey. */
export const COLOURS: Readonly<Record<ChartColour, string>> = {
  blue: '#0072b2',
  red: '#d55e00',
  green: '#009e73',
  orange: '#e69f00',
  purple: '#cc79a7',
  sky: '#56b4e9',
  black: '#1a1a1a',
  grey: '#858585',
};

/** The order in which series take colours. Further series take them again, with dashes. */
export const SERIES_COLOURS: readonly ChartColour[] = [
  'blue',
  'red',
  'green',
  'orange',
  'purple',
  'sky',
];
export const SOLID = [1, 0];
export const DASHED = [6, 3];
export const DOTTED = [2, 2];

/** Viridis, without its palest end, which is lost on white. */
const GRADED = [
  [68, 1, 84],
  [65, 68, 135],
  [42, 120, 142],
  [34, 168, 132],
  [122, 209, 81],
  [200, 215, 35],
];

/** The colour at `fraction` of the way along the graded scale of ordered series. */
export function gradedColour(fraction: number): string {
  const position = fraction * (GRADED.length - 1);
  const below = Math.min(GRADED.length - 2, Math.floor(position));
  const channels = GRADED[below].map((from, i) =>
    Math.round(from + (position - below) * (GRADED[below + 1][i] - from)),
  );
  return `#${channels.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
}

const MUTED = '#505050';

/** The Vega-Lite configuration of every chart. */
export const THEME = {
  font: FONT,
  background: 'white',
  padding: 10,
  // A chart is read out by its alt text, not mark by mark.
  aria: false,
  view: { stroke: null },
  title: {
    anchor: 'start',
    frame: 'bounds',
    offset: 10,
    color: COLOURS.black,
    fontSize: FONT_SIZES.title,
    subtitleColor: MUTED,
    subtitleFontSize: FONT_SIZES.subtitle,
    subtitlePadding: 5,
  },
  axis: {
    domainColor: '#999999',
    tickColor: '#999999',
    gridColor: '#ebebeb',
    labelColor: MUTED,
    labelFontSize: FONT_SIZES.label,
    labelLimit: 260,
    labelSeparation: 6,
    titleColor: COLOURS.black,
    titleFontSize: FONT_SIZES.axis,
    titleFontWeight: 'normal',
    titlePadding: 8,
  },
  legend: {
    orient: 'top',
    direction: 'horizontal',
    offset: 10,
    columnPadding: 14,
    labelFontSize: FONT_SIZES.axis,
    labelLimit: 300,
    titleFontSize: FONT_SIZES.axis,
    titleFontWeight: 'normal',
    titleLimit: 500,
    gradientThickness: 10,
  },
  header: { labelFontSize: FONT_SIZES.axis, labelFontWeight: 'bold', labelPadding: 4 },
};
