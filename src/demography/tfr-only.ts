import { Surface, type SurfaceData } from './surface.js';

/** The age that labels the one column of a surface that has only TFRs. It means nothing. */
const NO_AGE = 0;

/** A series of total fertility rates as a surface. NaN marks a missing year. */
export function surfaceOfTfr(
  data: Pick<SurfaceData, 'population' | 'name' | 'firstYear' | 'source'> & {
    tfr: ArrayLike<number>;
  },
): Surface {
  const { tfr, source, ...rest } = data;
  return new Surface({
    ...rest,
    firstAge: NO_AGE,
    lastAge: NO_AGE,
    rates: tfr,
    source: { name: 'given in code', ...source, tfrOnly: true },
  });
}
