// A library's error names the library's option, and a command's error names its flag.
import { host } from './host.js';
import { oneLine } from './text.js';

/** The value of an option, as a message suggests it. */
type Suggestion = string | number | readonly [number, number] | Readonly<Record<string, string>>;

/** Chooses between two phrases, where a library and a command have nothing in common. */
export function inTermsOf(phrases: { library: string; command: string }): string {
  return host.wording === 'flags' ? phrases.command : phrases.library;
}

function flagOf(name: string): string {
  if (name === 'columns') return '--column';
  return `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** A flag's argument as it would be typed. */
function typed(value: Suggestion): string {
  if (Array.isArray(value)) return value.join('-');
  const text = typeof value === 'object' ? Object.entries(value)[0].join('=') : String(value);
  return /^[\p{L}\p{N}_=.+-]+$/u.test(text) ? text : `"${oneLine(text.slice(0, 200))}"`;
}

/** A value as it would be written in JavaScript. */
function written(value: Suggestion | boolean): string {
  if (Array.isArray(value)) return `[${value.join(', ')}]`;
  if (typeof value === 'string')
    return `'${oneLine(value.slice(0, 200)).replace(/['\\]/g, '\\$&')}'`;
  if (typeof value !== 'object') return String(value);
  const [[key, inner]] = Object.entries(value);
  return `{ ${/^[a-z_]\w*$/i.test(key) ? key : written(key)}: ${written(inner)} }`;
}

/** An option as the subject of a sentence: `minimumYears` or `--minimum-years`. */
export function nameOf(name: string): string {
  return inTermsOf({ library: name, command: flagOf(name) });
}

/** An option to give, with a value or without: `{ values: 'rates' }` or `--values rates`. */
export function option(name: string, value?: Suggestion): string {
  if (value === undefined) {
    return inTermsOf({ library: `the option \`${name}\``, command: flagOf(name) });
  }
  return inTermsOf({
    library: `{ ${name}: ${written(value)} }`,
    command: `${flagOf(name)} ${typed(value)}`,
  });
}

/** A model's setting to give: `{ sampler: 'nuts' }` or `--set sampler=nuts`. */
export function setting(name: string, value: string | number): string {
  return inTermsOf({
    library: `{ ${name}: ${written(value)} }`,
    command: `--set ${name}=${value}`,
  });
}

/** How to fit other years than all of a surface's. */
export function yearChoosers(): string {
  return inTermsOf({ library: 'surface.since, surface.until', command: '--from, --jump-off' });
}
