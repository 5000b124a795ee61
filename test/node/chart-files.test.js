import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { barChart, fanChart, lineChart, saveChart, scatterChart } from 'lexis-lab';
import { forecastOf, surfaceWith } from '../charts/support.js';
import { scratchFolder } from '../support/cli.js';

const { forecast } = await forecastOf(surfaceWith());
const chart = fanChart(forecast.tfr());

test('a chart is saved in the format that its path names', async (t) => {
  const folder = scratchFolder(t);
  const saved = async (name, options) => {
    await saveChart(chart, join(folder, 'new', name), options);
    return readFileSync(join(folder, 'new', name));
  };
  const [, width] = /^<svg .*? width="(\d+)"/.exec(await saved('a.svg'));
  const png = await saved('a.PNG', { scale: 3 });
  assert.equal(png.toString('latin1', 1, 4), 'PNG');
  assert.equal(png.readUInt32BE(16), 3 * width);
  assert.deepEqual(JSON.parse(await saved('a.json')), chart.toSpec());
  assert.match(String(await saved('a.html')), /^<!doctype html>.*Total fertility rate: TEST/s);
});

test('a bad format, scale or chart is refused, and nothing is written', async (t) => {
  const folder = scratchFolder(t);
  await assert.rejects(saveChart(chart, join(folder, 'a.pdf')), /end it in \.svg/);
  await assert.rejects(saveChart(chart, join(folder, 'a.png'), { scale: 0 }), /scale is 0/);
  await assert.rejects(saveChart(forecast, join(folder, 'a.png')), /takes a chart/);
  assert.deepEqual(readdirSync(folder), []);
});

test('marks far outside the axes still give a PNG', async (t) => {
  const path = join(scratchFolder(t), 'far.png');
  const rows = [
    { x: 500, y: 1, name: 'a' },
    { x: 600, y: -90, name: 'b' },
  ];
  const axes = { x: 'x', y: 'y', xDomain: [-6, 6], yDomain: [0.7, 1.3], xRules: [900] };
  for (const chart of [scatterChart, lineChart, barChart]) {
    await saveChart(chart(rows, { ...axes, text: 'name' }), path);
    assert.equal(readFileSync(path).toString('latin1', 1, 4), 'PNG');
  }
});
