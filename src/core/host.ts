import { serialExecutor, type Executor, type Progress } from './executor.js';
import type { Store } from './store.js';

/** Whether messages name a library's options or a command's flags. */
export type Wording = 'options' | 'flags';

/** One thing to show, in several forms, of which a front end picks the richest that it knows. */
export interface Display {
  data: Record<string, unknown>;
  metadata: Record<string, unknown>;
}

/** The libraries that draw charts. */
export type VegaLibraries = [typeof import('vega'), typeof import('vega-lite')];

/**
 * What the surroundings (Node, a kernel, the command line or a page) lend to the portable layers.
 * `demography/host-data.ts` adds the members that give surfaces.
 */
export interface Host {
  executor: Executor;
  /** The cache of finished fits. */
  store?: Store;
  /** Shows progress when the caller gives no `onProgress`. */
  onProgress?: (progress: Progress) => void;
  /** Shows a warning at once. The result that it concerns carries it too. */
  onWarning: (message: string) => void;
  /** The signal for work that starts now, such as a kernel's interrupt. */
  signal?: () => AbortSignal;
  wording: Wording;
  /** Puts something under the running cell of a notebook. */
  display?: (display: Display) => void;
  /** Whether notebooks should do their slow work too. */
  isFullRun?: () => boolean;
  /** A faster way to load Vega than importing it. */
  loadVega?: () => Promise<VegaLibraries>;
  /** Draws an SVG as a PNG, and gives the size at which to show it. */
  png?: (svg: string) => Promise<{ base64: string; width: number; height: number }>;
  /** The script that gives a report's charts their tooltips. */
  chartScript?: () => Promise<string>;
}

const current: Host = {
  executor: serialExecutor,
  onWarning: (message) => console.warn(`Warning: ${message}`),
  wording: 'options',
};

/** The current surroundings. */
export const host: Readonly<Host> = current;

/** Replaces some members of the host. Only entry points call it. */
export function configureHost(changes: Partial<Host>): void {
  Object.assign(current, changes);
}
