// Natural Earth's countries, which are in the public domain, from the package world-atlas.
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import type { Atlas } from '../../charts/map.js';
import { alpha3OfNumber } from '../../readers/labels/country-names.js';
import { knownIdentity } from '../../readers/populations.js';

interface Outline {
  type: 'Polygon' | 'MultiPolygon';
  /** The country's ISO number. */
  id?: string;
  /** Places in the topology's arcs, ring by ring. A negative one is the complement of a place. */
  arcs: number[][] | number[][][];
  properties: { name: string };
}

interface Topology {
  transform: { scale: number[]; translate: number[] };
  /** Each begins with a position, and goes on by steps. */
  arcs: number[][][];
  objects: { countries: { geometries: Outline[] } };
}

/** Outlines with no ISO number, and the population in which the UN counts their births. */
const COUNTED_IN: Record<string, string> = {
  Kosovo: 'Kosovo',
  'N. Cyprus': 'Cyprus',
  Somaliland: 'Somalia',
};

/** Islands that the UN counts by themselves, and that Natural Earth draws as parts of a country. */
const ISLANDS = {
  BES: [-68.3, 12.2],
  GLP: [-61.6, 16.2],
  MTQ: [-61, 14.6],
  MYT: [45.2, -12.8],
  REU: [55.5, -21.1],
  TKL: [-171.8, -9.2],
};
const FRANCE = '250';
const FRENCH_GUIANA = '254';

async function topologyAt(scale: '110m' | '10m'): Promise<Topology> {
  const path = createRequire(import.meta.url).resolve(`world-atlas/countries-${scale}.json`);
  return JSON.parse(await readFile(path, 'utf8'));
}

function codeOf({ id, properties: { name } }: Outline): string | undefined {
  const country = id ? alpha3OfNumber(Number(id)) : COUNTED_IN[name];
  return country && knownIdentity(country);
}

/** A point on a country's longest stretch of coast or border. */
function pointOn(outline: Outline, { arcs, transform }: Topology): number[] {
  const [[start]] = outline.arcs
    .flat(2)
    .map((place) => arcs[place < 0 ? ~place : place])
    .sort((a, b) => b.length - a.length);
  return start.map((value, i) => +(value * transform.scale[i] + transform.translate[i]).toFixed(2));
}

/** An outline as it is, or France's as two, since French Guiana has fertility of its own. */
function withoutGuiana(outline: Outline, topology: Topology): Outline[] {
  if (outline.id !== FRANCE) return [outline];
  const polygons = outline.arcs as number[][][];
  const inAmerica = polygons.filter((arcs) => pointOn({ ...outline, arcs }, topology)[0] < -30);
  return [
    { ...outline, arcs: polygons.filter((arcs) => !inAmerica.includes(arcs)) },
    { ...outline, arcs: inAmerica, id: FRENCH_GUIANA },
  ];
}

/** Coarse outlines, and from the finest ones a point for each country that those leave out. */
export async function loadAtlas(): Promise<Atlas> {
  const [coarse, fine] = await Promise.all([topologyAt('110m'), topologyAt('10m')]);
  const geometries = coarse.objects.countries.geometries
    .flatMap((outline) => withoutGuiana(outline, coarse))
    .map((outline) => ({ ...outline, id: codeOf(outline) }))
    .filter(({ id }) => id !== 'ATA');
  const dots = new Map(Object.entries(ISLANDS));
  for (const outline of fine.objects.countries.geometries) {
    const code = codeOf(outline);
    if (code && !geometries.some(({ id }) => id === code)) dots.set(code, pointOn(outline, fine));
  }
  return { topology: { ...coarse, objects: { countries: { geometries } } }, dots };
}
