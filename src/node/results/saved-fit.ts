import { readFile, stat } from 'node:fs/promises';
import { InputError } from '../../core/errors.js';
import type { Fit } from '../../models/framework/fit.js';
import {
  fitFromBytes,
  fitToBytes,
  LARGEST_SAVED_FIT,
  notASavedFit,
} from '../../reports/saved-fit.js';
import { writeAtomically } from '../files.js';

/** Saves a fit with its data and settings. Every later release opens it. */
export async function saveFit(fit: Fit, path: string): Promise<void> {
  await writeAtomically(path, await fitToBytes(fit));
}

/** Opens a saved fit, which forecasts as it did before. Name its class for that class's methods. */
export async function openFit<Result extends Fit = Fit>(path: string): Promise<Result> {
  const info = await stat(path).catch(() => undefined);
  if (!info?.isFile()) {
    throw new InputError(`There is no file ${path}: check the path of the saved fit.`);
  }
  if (info.size > LARGEST_SAVED_FIT) throw notASavedFit(path);
  return fitFromBytes<Result>(await readFile(path), path);
}
