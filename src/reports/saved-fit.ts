import { beginsWith, bytesOf, joinBytes } from '../core/bytes.js';
import { seal, unseal } from '../core/digest.js';
import { InputError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { pack, unpack } from '../core/pack.js';
import { VERSION } from '../core/version.js';
import { Surface, type SurfaceData } from '../demography/surface.js';
import { Fit, type FitRecord } from '../models/framework/fit.js';
import { definitionNamed } from '../models/registry.js';

// A saved fit is this signature, then a packed SavedFit, then the digest of both.
const SIGNATURE = new TextEncoder().encode('lexis-lab fit\n');
/** Raise it when a model's state or settings change, and give that model's definition a `migrate`. */
const FORMAT_VERSION = 2;
/** The most draws that a fit can hold, and room for the rest. */
export const LARGEST_SAVED_FIT = 8 * LIMITS.drawnValues + LIMITS.fileBytes;

interface SavedFit {
  formatVersion: number;
  /** The release that wrote it. */
  version: string;
  record: Omit<FitRecord<object, unknown>, 'surface'> & { surface: SurfaceData };
}

/** The refusal of a file that is something else. */
export function notASavedFit(name: string): InputError {
  return new InputError(`${name} is not a saved fit: give a file that saveFit or fitToBytes made.`);
}

/** A fit with its data and settings, as the bytes that `saveFit` writes. Every later release opens them. */
export async function fitToBytes(fit: Fit): Promise<Uint8Array> {
  if (!(fit instanceof Fit)) {
    throw new InputError('Only a fit can be saved: pass the result of "await model.fit(…)".');
  }
  const record = { ...fit.toRecord(), surface: fit.surface.toData() };
  const saved: SavedFit = { formatVersion: FORMAT_VERSION, version: VERSION, record };
  return seal(joinBytes([SIGNATURE, pack(saved)]));
}

/**
 * Opens a saved fit from its bytes. Name its class for that class's methods.
 *
 * @param name - What an error calls the file.
 */
export async function fitFromBytes<Result extends Fit = Fit>(
  contents: Uint8Array | ArrayBuffer | Blob,
  name = 'The file',
): Promise<Result> {
  const bytes = await bytesOf(contents);
  if (!bytes || !beginsWith(bytes, SIGNATURE)) throw notASavedFit(name);
  const intact = await unseal(bytes);
  if (!intact)
    throw new InputError(`${name} is damaged or cut short: copy it again, or fit again.`);
  const { formatVersion, version, record } = unpack(intact.subarray(SIGNATURE.length)) as SavedFit;
  if (formatVersion > FORMAT_VERSION) {
    throw new InputError(
      `${name} is in format ${formatVersion}, from lexis-lab ${version}, and this is ${VERSION}: upgrade to open it.`,
    );
  }
  const definition = definitionNamed(record.model);
  const saved = { ...record, surface: new Surface(record.surface) };
  const migrated =
    formatVersion < FORMAT_VERSION ? definition.migrate?.(saved, formatVersion) : undefined;
  return definition.assemble(migrated ?? saved) as Result;
}
