import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readAll } from 'lexis-lab';
import { Surface } from '#lib/demography/surface.js';
import { ratesAlone, regionsCsv, simulatedAreas } from '../support/regions.js';
import { madeUpSurface } from '../support/surfaces.js';

const country = madeUpSurface({ firstYear: 2000, firstAge: 15, lastAge: 49 });
const areas = simulatedAreas(country, 12, { fewest: 1, most: 20 });
const read = (regions) => readAll(new TextEncoder().encode(regionsCsv(regions)));

test('areas with a few women are read as they are, from counts or from rates', async () => {
  assert.ok(areas.some((area) => area.tfr().values.includes(0)));
  for (const given of [areas, areas.map(ratesAlone)]) {
    const found = await read(given);
    assert.deepEqual(
      found.map(({ rates }) => rates),
      given.map(({ rates }) => rates),
    );
  }
});

test('an area may have no births at all only if its women are few', async () => {
  const childless = (women) => {
    const [births, exposure] = [0, women].map((count) => country.rates.map(() => count));
    return new Surface({ ...country.toData(), rates: undefined, births, exposure });
  };
  const [area] = await read([childless(3), areas[0]]);
  assert.equal(area.tfr().at(2009), 0);
  const [large] = await read([childless(5000), areas[0]]);
  assert.equal(large.births, undefined);
});
