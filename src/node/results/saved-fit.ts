import { readFile, stat } from 'node:fs/promises';
import { InputError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { pack, unpack } from '../../core/pack.js';
import { seal, unseal } from '../../core/seal.js';
import { VERSION } from '../../core/version.js';
import { Surface, type SurfaceData } from '../../demography/surface.js';
import type { Fit, FitRecord } from '../../models/framework/fit.js';
import { definitionNamed } from '../../models/registry.js';
import { writeAtomically } from '../files.js';

// A saved fit is this signature, then a packed SavedFit, then the digest of both.
const SIGNATURE = Buffer.from('lexis-lab fit\n');
const FORMAT_VERSION = 1;
/** The most draws that a fit can hold, and room for the rest. */
const LARGEST_FILE = 8 * LIMITS.drawnValues + LIMITS.fileBytes;

interface SavedFit {
  formatVersion: number;
  /** The release that wrote it. */
  version: string;
  record: Omit<FitRecord<object, unknown>, 'surface'> & { surface: SurfaceData };
}

/** Saves a fit with its data and settings. Every later release opens it. */
export async function saveFit(fit: Fit, path: string): Promise<void> {
  const record = { ...fit.toRecord(), surface: fit.surface.toData() };
  const saved: SavedFit = { formatVersion: FORMAT_VERSION, version: VERSION, record };
  await writeAtomically(path, seal(Buffer.concat([SIGNATURE, pack(saved)])));
}

async function readSavedBytes(path: string): Promise<Buffer> {
  const info = await stat(path).catch(() => undefined);
  if (!info?.isFile())
    throw new InputError(`There is no file ${path}: check the path of the saved fit.`);
  const bytes = info.size <= LARGEST_FILE ? await readFile(path) : undefined;
  if (bytes?.subarray(0, SIGNATURE.length).equals(SIGNATURE)) return bytes;
  throw new InputError(`${path} is not a saved fit: give a file that saveFit wrote.`);
}

/** Opens a saved fit, which forecasts as it did before. Name its class for that class's methods. */
export async function openFit<Result extends Fit = Fit>(path: string): Promise<Result> {
  const intact = unseal(await readSavedBytes(path));
  if (!intact)
    throw new InputError(`${path} is damaged or cut short: copy it again, or fit again.`);
  const { formatVersion, version, record } = unpack(intact.subarray(SIGNATURE.length)) as SavedFit;
  if (formatVersion !== FORMAT_VERSION) {
    throw new InputError(
      `${path} is in format ${formatVersion}, from lexis-lab ${version}, and this is ${VERSION}: upgrade to open it.`,
    );
  }
  const surface = new Surface(record.surface);
  return definitionNamed(record.model).assemble({ ...record, surface }) as Result;
}
