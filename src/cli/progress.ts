import type { Progress } from '../core/executor.js';

const BAR_WIDTH = 24;
/** In a log, where a line cannot be redrawn, progress is printed this often. */
const LOG_INTERVAL_MS = 5000;

/** Shows progress on standard error: a bar in a terminal, and an occasional line in a log. */
export function progressOnStderr(): (progress: Progress) => void {
  const { stderr } = process;
  let lastLine = -Infinity;
  return ({ label, fraction }) => {
    const text = `${label}: ${Math.round(100 * fraction)}%`;
    if (stderr.isTTY) {
      const bar = '█'.repeat(Math.round(BAR_WIDTH * fraction)).padEnd(BAR_WIDTH, '░');
      stderr.write(`\r\x1b[K${fraction < 1 ? `${bar} ${text}`.slice(0, stderr.columns - 1) : ''}`);
    } else if (fraction < 1 && performance.now() - lastLine >= LOG_INTERVAL_MS) {
      lastLine = performance.now();
      stderr.write(`${text}\n`);
    }
  };
}
