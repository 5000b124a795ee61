import { distinct } from '../../charts/figure.js';
import { formatValue } from '../../core/table.js';
import { isScenario } from '../../demography/scenarios/given-tfr.js';
import { agesInWords } from '../../demography/surface.js';
import { describeSurface } from '../describe-surface.js';
import { meanError } from '../forecast/findings.js';
import {
  cautions,
  HOW_TO_READ,
  intervalTable,
  measureFan,
  reproductionBlocks,
} from '../forecast/page.js';
import type { Block, Page } from '../html/page.js';
import { SORTABLE_CSS, SORTABLE_SCRIPT, sortableTable } from '../html/sortable-table.js';
import { PANEL_CSS, panels } from './panels.js';
import type { Population, RegionsRun, Track } from './run.js';

/** One measure: the whole's fan, then the regions as a table and as small multiples. */
function measureBlocks(run: RegionsRun, key: 'tfr' | 'births'): Block[] {
  const { populations, year } = run;
  const whole = populations[0][key];
  if (!whole) return [];
  const { label, name, lastYear } = populations[0].observed;
  const [title, digits] = key === 'tfr' ? ['Total fertility rate', 2] : ['Births', 0];
  const regions = populations
    .slice(1)
    .map((region: Population) => ({ name: region.observed.name, track: region[key]! }))
    .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
  const columns = Object.entries<(track: Track) => number | undefined>({
    [`In ${lastYear}`]: ({ estimate: { observed } }) =>
      observed?.values[observed.index.indexOf(lastYear)],
    [`In ${year}`]: ({ estimate }) => estimate.at(year).mean,
    '80% from': ({ estimate }) => estimate.at(year).q10,
    '80% to': ({ estimate }) => estimate.at(year).q90,
    'Held-out error': ({ outcomes }) => meanError(outcomes),
  }).filter(([, read]) => regions.some(({ track }) => read(track) !== undefined));
  const rows = regions.map((region, i) => [
    { text: region.name, link: `#${key}-${i + 1}` },
    ...columns.map(([, read]) => {
      const value = read(region.track);
      return { text: value?.toFixed(digits) ?? '–', value };
    }),
  ]);
  const headings = ['Region', ...columns.map(([heading]) => heading)];
  const reading = [
    'The data are black, and the point forecast and its 80% interval are blue.',
    regions.some(({ track }) => track.outcomes.length > 0) && 'Dots are held-out years.',
    key === 'tfr'
      ? `The dashed line is ${name}. All panels have one scale.`
      : 'Each panel has its own scale.',
  ];
  return [
    { heading: `${title} by region` },
    reading.filter(Boolean).join(' '),
    panels(regions, key === 'tfr' ? whole : undefined),
    { html: sortableTable(`${title}: the regions of ${label}`, headings, rows) },
    { heading: `${title}: ${label}` },
    measureFan(whole.estimate, { heldOut: whole.heldOut }),
    intervalTable(whole.estimate, whole.estimate.index, digits),
  ];
}

function methodBlocks({ forecast, fit, invocation, populations }: RegionsRun): Block[] {
  const { model, observed } = forecast.whole;
  const inWords = (values: object): string =>
    Object.entries(values)
      .map(([key, value]) => `${key} = ${formatValue(value)}`)
      .join(', ');
  const credits = populations.map(({ observed: { source } }) => source.credit);
  return [
    { heading: 'Model' },
    `${observed.name} was forecast by ${model}, and the regions by a hierarchical model of their ratios to it. The regions' intervals cannot be added up.`,
    {
      list: [
        ...(fit?.toTable().notes ?? []),
        `Learnt from the regions: ${inWords(forecast.assumptions)}.`,
      ],
    },
    { heading: 'Data' },
    describeSurface(observed),
    ...distinct(credits),
    ...reproductionBlocks(invocation),
  ];
}

/** The report of a regional forecast: findings, then each measure by region and for the whole. */
export function regionsReportOf(run: RegionsRun): Page {
  const { whole, regions } = run.forecast;
  const { observed, years, model } = whole;
  return {
    title: `Fertility ${isScenario(whole) ? 'scenario' : 'forecast'}: ${observed.label} and its ${regions.length} regions`,
    subtitle: `${distinct([years[0], years.at(-1)]).join('–')}, ${agesInWords(observed)}. Made from the ${model} model's forecast of the whole, with data to ${observed.jumpOff}.`,
    style: SORTABLE_CSS + PANEL_CSS,
    script: SORTABLE_SCRIPT,
    blocks: [
      ...cautions(whole, run.warnings),
      { heading: 'Main findings' },
      { list: run.findings },
      ...run.notes.map((assumption) => ({ assumption })),
      HOW_TO_READ,
      ...measureBlocks(run, 'tfr'),
      ...measureBlocks(run, 'births'),
      ...methodBlocks(run),
    ],
  };
}
