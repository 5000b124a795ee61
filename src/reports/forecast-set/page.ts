import { distinct, extent } from '../../charts/figure.js';
import { isOnMap, WorldMap, type Atlas } from '../../charts/map.js';
import { sketchOf } from '../../charts/sketch.js';
import { MEASURE_TITLES } from '../../demography/measures.js';
import type { UnProjection } from '../../demography/un-projection.js';
import {
  describeFailure,
  type ForecastSet,
  type SetMember,
} from '../../evaluation/forecast-set.js';
import { identityOfSurface } from '../../readers/populations.js';
import { describeSurface } from '../describe-surface.js';
import { findingsOf, meanError } from '../forecast/findings.js';
import { cautions, HOW_TO_READ, measureFan, reproductionBlocks } from '../forecast/page.js';
import { warningsOf, type Invocation } from '../forecast/run.js';
import {
  comparableProjection,
  unCredit,
  unMedianIn,
  type UnLookup,
} from '../forecast/un-comparison.js';
import type { Block, Page } from '../html/page.js';
import {
  SORTABLE_CSS,
  SORTABLE_SCRIPT,
  sortableTable,
  type SortableCell,
} from '../html/sortable-table.js';
import {
  commonTexts,
  heldOutTfrs,
  REPLACEMENT,
  setFindings,
  setNotes,
  setWarnings,
} from './findings.js';

/** Many forecasts, with what their report is made from. */
export interface SetRun {
  set: ForecastSet;
  atlas: Atlas;
  unProjectionOf?: UnLookup;
  invocation?: Invocation;
}

type Projections = readonly (UnProjection | undefined)[];

const TFR_BREAKS = [1.2, 1.4, 1.6, 1.8, REPLACEMENT, 3, 4];
/** A population's fan is laid out so narrow that a phone can show it, and is enlarged elsewhere. */
const FAN_ROOM = 400;

/** A population's section shows only once a link has led to it, which takes no script. */
const SECTION_CSS = `
section:not(:target) { display: none; }
section { min-height: 100vh; }
section .lexis-chart svg { width: 100%; max-width: 540px; }
`;

const sectionId = (position: number): string => `population-${position + 1}`;
const rowId = (position: number): string => `row-${position + 1}`;

function mapBlocks({ set, atlas }: SetRun): Block[] {
  const rows = set.tfrIn();
  const places = set.forecasts.flatMap(({ observed }, i) => {
    const [code, value] = [identityOfSurface(observed), rows[i].tfr];
    if (value === undefined || !isOnMap(atlas, code)) return [];
    return { code, value, name: observed.name, link: `#${sectionId(i)}` };
  });
  // Some regions are named like countries, as Georgia is, and many have a country's two letters.
  const needed = rows.every(({ population }) => population.length === 2) ? 2 / 3 : 1 / 5;
  if (places.length < needed * rows.length) return [];
  return [
    new WorldMap(atlas, places, {
      title: `Total fertility rate in ${set.year}`,
      subtitle: 'Point forecasts. Small countries are dots, and grey ones have no forecast.',
      valueTitle: MEASURE_TITLES.tfr,
      breaks: TFR_BREAKS,
      surface: set,
    }),
    'The outlines are from Natural Earth, and imply no view on any border.',
  ];
}

function tableBlock({ set }: SetRun, projections: Projections): Block {
  const { year, members } = set;
  const rows = set.tfrIn();
  const cell = (value: number | undefined, digits = 2): SortableCell => ({
    text: value?.toFixed(digits) ?? '–',
    value,
  });
  const revision = projections.find(Boolean)?.revision;
  const columns = Object.entries<SortableCell[]>({
    'Data to': rows.map(({ lastYear }) => cell(lastYear, 0)),
    'Last TFR': rows.map(({ lastTfr }) => cell(lastTfr)),
    [`TFR in ${year}`]: rows.map(({ tfr }) => cell(tfr)),
    '80% from': rows.map(({ q10 }) => cell(q10)),
    '80% to': rows.map(({ q90 }) => cell(q90)),
    [`UN ${revision}, for ${year}`]: projections.map((each) => cell(unMedianIn(each, year))),
    'Held-out error': members.map((member) => cell(meanError(heldOutTfrs(member)))),
    Warnings: members.map(({ summary }) => cell(warningsOf(summary).length || undefined, 0)),
  }).filter(([, cells]) => cells.some(({ value }) => value !== undefined));
  const lines = members
    .map(({ whole }, i) => [
      { text: whole.name, link: `#${sectionId(i)}`, id: rowId(i) },
      ...columns.map(([, cells]) => cells[i]),
    ])
    .sort(([a], [b]) => a.text.localeCompare(b.text, 'en', { numeric: true }));
  const headings = ['Population', ...columns.map(([heading]) => heading)];
  return { html: sortableTable(`Total fertility rate: ${set.label}`, headings, lines) };
}

async function sectionOf(member: SetMember, position: number, un?: UnProjection): Promise<Block> {
  const { summary, whole, seen } = member;
  const { label, firstAge, lastAge } = summary.observed;
  const fan = measureFan(summary.tfr(), { heldOut: whole.withAges(firstAge, lastAge), un });
  return {
    id: sectionId(position),
    section: [
      { heading: label },
      { html: `<p><a href="#${rowId(position)}">Back to the table</a></p>` },
      ...cautions(summary),
      {
        html: `<figure class="lexis-chart">${sketchOf(fan, FAN_ROOM) ?? (await fan.toSvg())}</figure>`,
      },
      { list: findingsOf(summary, heldOutTfrs(member), un) },
      ...summary.notes.map((assumption) => ({ assumption })),
      describeSurface(seen),
    ],
  };
}

function methodBlocks({ set, invocation }: SetRun, projections: Projections): Block[] {
  const settings = Object.entries({ ...set.settings, seed: set.seed }).map(
    ([key, value]) => `${key} = ${value}`,
  );
  const credits = set.members.map(({ whole: { source } }) =>
    [`${source.name}${source.release ? `, release of ${source.release}` : ''}.`, source.credit]
      .join(' ')
      .trim(),
  );
  return [
    { heading: 'Model' },
    'Each population was forecast on its own, as if it were the only one. Their intervals cannot be added up.',
    {
      list: [
        `Settings of ${set.model}: ${settings.join(', ')}.`,
        ...commonTexts(set, ({ fit }) => fit.notes),
      ],
    },
    { heading: 'Data' },
    { list: distinct([...credits, ...projections.map((each) => each && unCredit(each))]) },
    ...reproductionBlocks(invocation),
  ];
}

/** The report of many forecasts: findings, failures, a map and a table, then a section for each. */
export async function setReportOf(run: SetRun): Promise<Page> {
  const { set, unProjectionOf } = run;
  const { model, members, forecasts, failures } = set;
  const projections = forecasts.map((each) => comparableProjection(each, unProjectionOf));
  const jumpOffs = distinct(extent(forecasts.map(({ observed }) => observed.jumpOff))).join('–');
  const split = forecasts.filter(({ observed }) => observed.source.split).length;
  const sections = [];
  for (const [i, member] of members.entries())
    sections.push(await sectionOf(member, i, projections[i]));
  return {
    title: `Fertility forecasts: ${set.label}`,
    subtitle: `${forecasts[0].years.length} years ahead. Made by the ${model} model from data to ${jumpOffs}.`,
    style: SORTABLE_CSS + SECTION_CSS,
    script: SORTABLE_SCRIPT,
    blocks: [
      ...setWarnings(set).map((warning) => ({ warning })),
      { heading: 'Main findings' },
      { list: setFindings(set) },
      ...setNotes(set).map((assumption) => ({ assumption })),
      ...(failures.length > 0
        ? [{ heading: 'Not forecast' }, { list: failures.map(describeFailure) }]
        : []),
      { heading: 'Every population' },
      ...mapBlocks(run),
      `${HOW_TO_READ} Choose a population's name to see its fan.`,
      tableBlock(run, projections),
      ...(split > 0
        ? [
            `For ${split} of them, single ages were split from age groups, so the detail by age is an estimate.`,
          ]
        : []),
      ...methodBlocks(run, projections),
      ...sections,
    ],
  };
}
