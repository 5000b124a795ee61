// What the report and the console say of many forecasts together.
import { distinct, extent } from '../../charts/figure.js';
import { inProse } from '../../charts/text.js';
import { formatValue } from '../../core/table.js';
import type { ForecastSet, SetMember } from '../../evaluation/forecast-set.js';
import { shareCovered, yearOutcomes, type Outcome } from '../../evaluation/score.js';
import { quantile } from '../../numerics/vectors.js';
import { meanError } from '../forecast/findings.js';
import { warningsOf } from '../forecast/run.js';

/** The TFR at which a generation about replaces itself where few die young. */
export const REPLACEMENT = 2.1;
/** More different warnings than this are left to each population's own section. */
const MOST_WARNINGS = 3;

/** How a population's forecast of the TFR did in the years that were held out. */
export function heldOutTfrs({ summary, whole }: SetMember): Outcome[] {
  const { firstAge, lastAge } = summary.observed;
  return yearOutcomes(summary.tfr(), whole.withAges(firstAge, lastAge).tfr());
}

/** What the forecasts say, in a few sentences. */
export function setFindings(set: ForecastSet): string[] {
  const { year, forecasts, members } = set;
  const rows = set
    .tfrIn()
    .flatMap(({ tfr, lastTfr }, i) =>
      tfr === undefined ? [] : { tfr, lastTfr, name: forecasts[i].observed.name },
    )
    .sort((a, b) => a.tfr - b.tfr);
  const [lowest, highest] = [rows[0], rows.at(-1)!].map(
    ({ tfr, name }) => `${tfr.toFixed(2)} in ${name}`,
  );
  const median = quantile(
    rows.map(({ tfr }) => tfr),
    0.5,
  ).toFixed(2);
  const below = (key: 'tfr' | 'lastTfr'): number =>
    rows.filter((row) => row[key]! < REPLACEMENT).length;
  const others = forecasts.length - rows.length;
  const outcomes = members.flatMap(heldOutTfrs);
  return [
    rows.length > 1
      ? `In ${year}, the total fertility rate is forecast to run from ${lowest} to ${highest}. The median population has ${median} children per woman.`
      : `In ${year}, the total fertility rate is forecast at ${lowest}.`,
    rows.length > 1 &&
      `The forecast is below the replacement level of ${REPLACEMENT} for ${below('tfr')} of the ${rows.length} populations. In their last year of data, ${below('lastTfr')} were below it.`,
    others > 0 &&
      `The forecasts of ${others} more do not cover ${year}, since their data end in other years.`,
    outcomes.length > 0 &&
      `Over ${outcomes.length} held-out years of all populations, the forecast of the total fertility rate was out by ${meanError(outcomes)!.toFixed(3)} on average, and its 80% interval held ${Math.round(100 * shareCovered(outcomes, 0.8))}% of the outcomes.`,
  ].filter((finding) => finding !== false);
}

/** Each different text with the names of the populations that have it, the commonest first. */
function byText(
  set: ForecastSet,
  textsOf: (member: SetMember) => readonly string[],
): [string, string[]][] {
  const names = new Map<string, string[]>();
  for (const member of set.members) {
    for (const text of new Set(textsOf(member)))
      names.set(text, [...(names.get(text) ?? []), member.whole.name]);
  }
  return [...names].sort(([, a], [, b]) => b.length - a.length);
}

/** A text, after the populations that it is about unless those are all. */
function attributed(set: ForecastSet, [text, names]: [string, string[]]): string {
  return names.length === set.members.length ? text : `${inProse(names, 4)}: ${text}`;
}

function isCommon(set: ForecastSet, [, names]: [string, string[]]): boolean {
  return names.length >= set.members.length / 2;
}

/** The texts that at least half of the populations have. */
export function commonTexts(
  set: ForecastSet,
  textsOf: (member: SetMember) => readonly string[],
): string[] {
  return byText(set, textsOf)
    .filter((entry) => isCommon(set, entry))
    .map((entry) => attributed(set, entry));
}

/** What the forecasts assumed: their common notes, and the range of each figure that differs. */
export function setNotes(set: ForecastSet): string[] {
  const assumed = set.forecasts.map(({ assumptions }) => assumptions);
  const ranges = distinct(assumed.flatMap(Object.keys)).flatMap((key) => {
    const [low, high] = extent(assumed.map((each) => each[key]));
    return low < high ? `${key} runs from ${formatValue(low)} to ${formatValue(high)}` : [];
  });
  const spread = ranges.length > 0 ? [`Over the populations, ${inProse(ranges)}.`] : [];
  return [...commonTexts(set, ({ summary }) => summary.notes), ...spread];
}

/** The warnings, each with the populations that it is about. Of many, only the common ones. */
export function setWarnings(set: ForecastSet): string[] {
  const all = byText(set, ({ summary }) => warningsOf(summary));
  const shown = all.length > MOST_WARNINGS ? all.filter((entry) => isCommon(set, entry)) : all;
  const rest = distinct(all.slice(shown.length).flatMap(([, names]) => names));
  const pointer = `There are ${shown.length > 0 ? 'more ' : ''}warnings for ${inProse(rest)}. Each population's part of the report gives its own, and so does run.json.`;
  return [...shown.map((entry) => attributed(set, entry)), ...(rest.length > 0 ? [pointer] : [])];
}
