import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError, nearest } from '../core/errors.js';
import type { Shape } from '../demography/shape.js';
import { Surface } from '../demography/surface.js';
import { cacheFolder } from './cache-folder.js';
import type { LoadOptions } from './options.js';

type Cells = { year: number; age: number; cohort: number; value: number }[];
interface Found { population: string; triangles: boolean; files: string[]; release?: string; digest: string; rates?: Cells; births?: Cells; exposure?: Cells }
const COLUMNS = { rates: /^(asfr|rate)$/, births: /^(total|births)$/, exposure: /^exposure$/ };
const read = new Map<string, Found[]>();

function readTable(path: string): Found[] {
  const known = read.get(path);
  if (known) return known;
  const text = readFileSync(path, 'utf8');
  const digest = createHash('sha256').update(text).digest('hex');
  const lines = text.trim().split('\n');
  const top = lines.findIndex((line) => /^(\w+[ ,]+)?year[ ,]+age/i.test(line));
  if (top < 0) return [];
  const head = lines[top].trim().toLowerCase().split(/[ ,]+/);
  const [code, year, age, cohort] = [/code|population/, /year/, /age/, /cohort/].map((p) => head.findIndex((h) => p.test(h)));
  const columns = Object.entries(COLUMNS).map(([q, p]) => [q as keyof typeof COLUMNS, head.findIndex((h) => p.test(h))] as const).filter(([, i]) => i >= 0);
  const release = /Last modified: (\S+)/.exec(text)?.[1].split('/').reverse().join('-');
  const found = new Map<string, Found>();
  const own = /^[A-Z_]+/.exec(basename(path))?.[0] ?? basename(path);
  for (const line of lines.slice(top + 1)) {
    const row = line.trim().split(/ +|,/);
    const population = row[code] ?? own;
    if (!found.has(population)) found.set(population, { population, triangles: cohort >= 0, files: [basename(path)], release, digest });
    for (const [q, i] of columns) (found.get(population)![q] ??= []).push({ year: +row[year], age: parseInt(row[age]), cohort: +row[cohort], value: parseFloat(row[i]) });
  }
  read.set(path, [...found.values()]);
  return [...found.values()];
}

function toSurface(found: Found, shape: Shape): Surface {
  const cells = (found.rates ?? found.births)!;
  const [firstYear, lastAge] = [cells[0].year, cells.at(-1)!.age];
  const firstAge = cells[0].age + (shape === 'VV' ? 1 : 0);
  const years = cells.at(-1)!.year - firstYear + (shape === 'VH' ? 0 : 1);
  const width = lastAge - firstAge + 1;
  const grid = (from?: Cells): Float64Array | undefined => {
    if (!from) return undefined;
    const out = new Float64Array(years * width).fill(NaN);
    for (const c of from) {
      const upper = Number.isNaN(c.cohort) ? +(c.age < 20) : c.year - c.age - c.cohort;
      const age = c.age + (shape === 'VV' ? upper : 0);
      const i = (c.year - (shape === 'VH' ? upper : 0) - firstYear) * width + age - firstAge;
      if (age >= firstAge && age <= lastAge) out[i] = (out[i] || 0) + c.value;
    }
    return out;
  };
  const source = { name: found.files.join(' + '), release: found.release, digest: found.digest, credit: 'Human Fertility Database (MPIDR and VID), CC BY 4.0.' };
  return new Surface({ population: found.population, shape, firstYear, firstAge, lastAge, rates: grid(found.rates), births: grid(found.births), exposure: grid(found.exposure), source });
}

/** The longest series of every population in a file or folder; by default, the data folder. */
export async function loadAll(source?: string, options: LoadOptions = {}): Promise<Surface[]> {
  const path = source ?? (process.env.LEXIS_LAB_DATA || cacheFolder());
  if (!existsSync(path)) throw new InputError(`${path} does not exist: check the path.`);
  const { shape = 'RR', needs, file, population } = options;
  const paths = statSync(path).isDirectory() ? readdirSync(path).filter((n) => (file ? n === file : /txt$|csv$/.test(n) && !/^expos/.test(n) && (!population || !/^[A-Z]/.test(n) || n.startsWith(population)))).map((n) => join(path, n)) : [path];
  const best = new Map<string, Surface>();
  for (const at of paths) for (let found of readTable(at)) {
    if (population && found.population !== population) continue;
    if (found.births && !found.exposure && /births/.test(at)) found = { ...found, exposure: readTable(at.replace('births', 'expos'))[0].exposure, files: [basename(at), basename(at).replace('births', 'expos')] };
    if (!(found.births && found.exposure) && (needs === 'counts' || !found.rates)) continue;
    if (shape !== 'RR' && !found.triangles) continue;
    const surface = toSurface(found, shape);
    if (surface.years.length > (best.get(found.population)?.years.length ?? 0)) best.set(found.population, surface);
  }
  return [...best.values()];
}

/** One population's surface, from a path or from the data folder by its code. */
export async function load(source: string, options: LoadOptions = {}): Promise<Surface> {
  const isPath = existsSync(source) || /[./]/.test(source);
  const all = await loadAll(isPath ? source : undefined, isPath ? options : { ...options, population: source });
  if (all.length === 1) return all[0];
  throw new InputError(`${source} gives ${all.length} series that fit: choose one with --population (${nearest(source, all.map((s) => s.population)).join(', ')}).`);
}
