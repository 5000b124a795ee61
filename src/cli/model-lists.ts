import { describeRule } from '../core/options.js';
import { Table } from '../core/table.js';
import type { SettingRule } from '../models/framework/settings.js';
import { definitionNamed, DEFINITIONS } from '../models/registry.js';

/** Every model, with what it needs. */
export function listModels(): string {
  const rows = DEFINITIONS.map(({ name, needs, minimumYears, about }) => ({
    model: name,
    needs,
    'fewest years': minimumYears,
    about,
  }));
  const notes = ['Counts are births and exposure. For settings, add --model NAME --list-settings.'];
  return new Table(rows, { notes }).toText();
}

/** A model's settings: what each means and accepts, its default, and the paper's value. */
export function listSettings(model: string): string {
  const { name, about, rules, defaults, presets } = definitionNamed(model);
  const usual = new Map(Object.entries(defaults));
  const papers = new Map(Object.entries(presets.paper));
  const entries = Object.entries<SettingRule>(rules as Record<string, SettingRule>).map(
    ([key, rule]) => {
      const differs = papers.has(key) && papers.get(key) !== usual.get(key);
      const paper = differs ? ` (--preset paper: ${papers.get(key)})` : '';
      return `--set ${key}=${usual.get(key)}${paper}\n    ${rule.about}\n    Takes ${describeRule(rule)}.`;
    },
  );
  const body =
    entries.length > 0
      ? ['Its settings, with their defaults:', ...entries]
      : ['It has no settings.'];
  return [`${name}: ${about}`, ...body].join('\n\n');
}
