import { createRequire } from 'node:module';
import type { Display } from '../core/host.js';

type Write = (display: Display & { transient: object }, update: boolean) => void;

/** Whether this code runs in a tslab kernel. */
export function inKernel(): boolean {
  return '__tslab__' in globalThis;
}

/** Sends a display to the running cell. With `update`, it replaces the one that had this `id`. */
export function publish(display: Display, id?: string, update = false): void {
  // tslab's public `display.raw` sends one MIME type only. This is why its version is pinned.
  const jupyter: { lastWriteDisplayData: Write | null } = createRequire(import.meta.url)(
    'tslab/dist/jupyter.js',
  );
  jupyter.lastWriteDisplayData?.({ ...display, transient: { display_id: id } }, update);
}
