// National series come before the UN's estimates, which are modelled and in age groups.
import { option } from '../../core/option-names.js';
import { Surface } from '../../demography/surface.js';
import { identityOfSurface } from '../populations.js';
import { CREDITS } from '../surfaces/assemble.js';
import type { Candidate } from '../surfaces/quantities.js';
import { yearOfCell } from '../tables/slice.js';
import { identitiesOf } from './naming.js';

/** A national series that ends this many years before the UN's gets a note. */
export const STALE_YEARS = 5;

/** Whether a candidate is of the UN's estimates. */
export const isUnCandidate = ({ main }: Candidate): boolean => main.dataset.publisher === 'WPP';

/** Whether a surface is of the UN's estimates. */
export const isUnSurface = ({ source }: Surface): boolean => source.credit === CREDITS.WPP;

/** A national series, with a note of how to get the UN's if that is much newer. */
export function withUnNote(surface: Surface, candidates: readonly Candidate[]): Surface {
  if (isUnSurface(surface)) return surface;
  const key = identityOfSurface(surface);
  const un = candidates.find((each) => isUnCandidate(each) && identitiesOf(each.main)[0] === key);
  // The UN's other files run on into its projections.
  if (!un?.main.dataset.isUnPair) return surface;
  const last = Math.max(...un.main.slices[0].cells.map(yearOfCell));
  if (last < surface.lastYear + STALE_YEARS) return surface;
  const [file] = un.main.dataset.input.name.split(' + ');
  const note = `The UN's estimates go on to ${last}: to use them, give ${option('file', file)}.`;
  const notes = [...(surface.source.notes ?? []), note];
  return new Surface({ ...surface.toData(), source: { ...surface.source, notes } });
}
