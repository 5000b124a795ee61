import type { Progress } from '../../core/executor.js';
import type { Display } from '../../core/host.js';
import { MIME } from '../../teaching/mime.js';
import { textOf, type Output } from '../nbformat.js';
import type { Message } from '../wire.js';

/** Turns what a kernel publishes into the outputs that a notebook stores. */
export class OutputRecorder {
  /** Displays that can be replaced, by a later cell too. */
  private readonly named = new Map<string, Display[]>();
  private running: readonly Progress[] = [];

  constructor(private readonly onProgress?: (progress: Progress) => void) {}

  /** Adds a message to the outputs of the cell that caused it. Progress bars are not kept. */
  record(outputs: Output[], { header, content }: Message): void {
    const type = header.msg_type;
    if (type === 'execute_result' || type === 'error') {
      outputs.push({ output_type: type, ...content } as Output);
    }
    if (type === 'stream') {
      const last = outputs.at(-1);
      const text = textOf(content.text);
      if (last?.output_type === 'stream' && last.name === content.name) last.text += text;
      else outputs.push({ output_type: 'stream', name: String(content.name), text });
    }
    if (type !== 'display_data' && type !== 'update_display_data') return;

    const { data, metadata, transient } = content as unknown as Display & {
      transient?: { display_id?: string };
    };
    if (MIME.progress in data) return this.report(data[MIME.progress] as Progress[]);
    const id = transient?.display_id;
    const namesakes = (id && this.named.get(id)) || [];
    for (const display of namesakes) Object.assign(display, { data, metadata });
    if (type === 'update_display_data') return;
    const output = { output_type: 'display_data' as const, data, metadata };
    outputs.push(output);
    if (id) this.named.set(id, [...namesakes, output]);
  }

  private report(running: readonly Progress[]): void {
    for (const { label } of this.running) {
      if (!running.some((work) => work.label === label)) this.onProgress?.({ label, fraction: 1 });
    }
    for (const work of running) this.onProgress?.(work);
    this.running = running;
  }
}
