import { KernelClient } from '#lib/notebook/runner/client.js';
import { OutputRecorder } from '#lib/notebook/runner/outputs.js';
import { isolated, printed } from './notebooks.js';

/** Runs `use` with a kernel that works in `folder`, and then ends the kernel. */
export async function withKernel(folder, use) {
  Object.assign(process.env, isolated(folder));
  const kernel = await KernelClient.start(folder);
  const progress = [];
  const recorder = new OutputRecorder((report) => progress.push(report));

  /** Gives a cell's reply, with its outputs and all their text. */
  async function execute(code) {
    const outputs = [];
    const reply = await kernel.request('execute_request', { code }, (message) =>
      recorder.record(outputs, message),
    );
    return { ...reply, outputs, text: printed({ outputs }) };
  }

  /** Runs cells that must succeed, and gives the last one's text. */
  async function valueOf(...cells) {
    let last;
    for (const code of cells) {
      last = await execute(code);
      if (last.status !== 'ok') throw new Error(`${code}\n${last.text}`);
    }
    return last.text.trimEnd();
  }

  try {
    await use({ kernel, execute, valueOf, progress });
  } finally {
    await kernel.stop();
  }
}
