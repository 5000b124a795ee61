// Reads made-up files of 4 and 40 MB, each in a process of its own with a capped heap, beside R's
// read.csv on the same file. R only parses it; we also check it and build every surface.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadAll, range, Table } from 'lexis-lab';

const HEAP_MB = 512;
const [YEARS, AGES] = [range(1921, 2020), range(12, 55)];
const rate = (year, age) => (0.12 + year / 1e5) * Math.exp(-0.5 * ((age - 29) / 5.5) ** 2);

/** Each layout's header, and its lines for one population. */
const LAYOUTS = {
  long: [
    'population,year,age,births,exposure',
    (code) =>
      YEARS.flatMap((year) =>
        AGES.map((age) => `${code},${year},${age},${(5e4 * rate(year, age)).toFixed(2)},50000.25`),
      ),
  ],
  wide: [
    `population,age,${YEARS}`,
    (code) =>
      AGES.map((age) => `${code},${age},${YEARS.map((year) => rate(year, age).toFixed(5))}`),
  ],
};

function table([header, linesOf], megabytes) {
  const parts = [header];
  for (let size = 0; size < megabytes * 1e6; size += parts.at(-1).length)
    parts.push(linesOf(`P${parts.length}`).join('\n'));
  return `${parts.join('\n')}\n`;
}

async function measureHere(path) {
  const start = process.cpuUsage();
  const { length } = await loadAll(path);
  const { user, system } = process.cpuUsage(start);
  return {
    populations: length,
    seconds: (user + system) / 1e6,
    peak: process.resourceUsage().maxRSS / 1024,
  };
}

function measure(path) {
  const args = [`--max-old-space-size=${HEAP_MB}`, fileURLToPath(import.meta.url), path];
  const { stdout, stderr, status } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

function secondsInR(path) {
  const code = 'cat(sum(system.time(read.csv(commandArgs(TRUE)))[1:2]))';
  return Number(spawnSync('Rscript', ['-e', code, path], { encoding: 'utf8' }).stdout) || undefined;
}

function compare(folder) {
  return Object.entries(LAYOUTS).flatMap(([layout, parts]) =>
    [4, 40].map((MB) => {
      const path = join(folder, 'table.csv');
      writeFileSync(path, table(parts, MB));
      const { populations, seconds, peak } = measure(path);
      const peer = secondsInR(path);
      return {
        layout,
        MB,
        populations,
        'CPU s': seconds,
        'peak MB': Math.round(peak),
        "ratio to R's read.csv": peer ? seconds / peer : 'skipped',
      };
    }),
  );
}

if (process.argv[2]) console.log(JSON.stringify(await measureHere(process.argv[2])));
else {
  const folder = mkdtempSync(join(tmpdir(), 'lexis-reading-'));
  try {
    console.log(
      String(new Table(compare(folder), { caption: `Reading, with a heap of ${HEAP_MB} MB` })),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
