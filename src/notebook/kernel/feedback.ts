import { randomUUID } from 'node:crypto';
import type { Progress } from '../../core/executor.js';
import type { Display } from '../../core/host.js';
import { escapeHtml } from '../../core/html.js';
import { publish } from '../../node/tslab-display.js';
import { MIME } from '../../teaching/mime.js';

/** Bars are redrawn at most this often, and work that ends sooner shows none. */
const REDRAW_MS = 250;

const WARNING_STYLE =
  'border-left:6px solid #d55e00;background:#fdf0e6;color:#3d1b00;padding:8px 12px;margin:4px 0';

function barsOf(running: readonly Progress[]): Display {
  const texts = running.map(({ label, fraction }) => `${label}: ${Math.round(100 * fraction)}%`);
  const bars = running.map(
    ({ fraction }, i) =>
      `<div><progress value="${fraction}" max="1"></progress> ${escapeHtml(texts[i])}</div>`,
  );
  return {
    data: { 'text/html': bars.join(''), 'text/plain': texts.join('\n'), [MIME.progress]: running },
    metadata: {},
  };
}

/** One cell's progress bars, which are redrawn in place and vanish at the end, and its warnings. */
export class Feedback {
  private readonly id = randomUUID();
  private readonly running = new Map<string, Progress>();
  private readonly warned = new Set<string>();
  private lastDrawn = performance.now();
  private drawn: 'never' | 'bars' | 'nothing' = 'never';

  progress(progress: Progress): void {
    if (progress.fraction >= 1) {
      this.running.delete(progress.label);
      if (this.drawn === 'bars') this.draw();
      return;
    }
    this.running.set(progress.label, progress);
    if (performance.now() - this.lastDrawn >= REDRAW_MS) this.draw();
  }

  /** Shows a warning, once however many fits in the cell give it. */
  warn(message: string): void {
    if (this.warned.has(message)) return;
    this.warned.add(message);
    const html = `<div role="alert" style="${WARNING_STYLE}"><strong>Warning:</strong> ${escapeHtml(message)}</div>`;
    publish({ data: { 'text/html': html, 'text/plain': `WARNING: ${message}` }, metadata: {} });
  }

  /** Takes away any bars that are left. */
  close(): void {
    this.running.clear();
    if (this.drawn === 'bars') this.draw();
  }

  private draw(): void {
    publish(barsOf([...this.running.values()]), this.id, this.drawn !== 'never');
    this.drawn = this.running.size > 0 ? 'bars' : 'nothing';
    this.lastDrawn = performance.now();
  }
}
