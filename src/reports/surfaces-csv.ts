import { formatCsv, type Value } from '../core/csv.js';
import type { Surface } from '../demography/surface.js';

/**
 * Surfaces as one long CSV, in pieces: the header, then each surface's rows. Other shapes than RR
 * add a `cohort` column, and split, simulated or interpolated data a column that says so.
 */
export function* longCsv(surfaces: readonly Surface[]): Generator<string> {
  const byCohort = surfaces.some(({ shape }) => shape !== 'RR');
  const marks = (['split', 'simulated', 'interpolated'] as const).filter((mark) =>
    surfaces.some(({ source }) => source[mark]),
  );
  const columns = [
    'population',
    'year',
    'age',
    'rate',
    'births',
    'exposure',
    ...(byCohort ? ['cohort'] : []),
    ...marks,
  ];
  const header = formatCsv(columns, []);
  yield header;
  for (const surface of surfaces) {
    const { population, rates, births, exposure, source } = surface;
    const marked = marks.map((mark) => source[mark] ?? false);
    const rows = surface.years.flatMap((year) =>
      surface.ages.map((age): Value[] => {
        const i = surface.index(year, age);
        return [
          population,
          year,
          age,
          rates[i],
          births?.[i],
          exposure?.[i],
          ...(byCohort ? [year - age] : []),
          ...marked,
        ];
      }),
    );
    yield formatCsv(columns, rows).slice(header.length);
  }
}
