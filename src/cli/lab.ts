import type { Command } from 'commander';
import { dataOption } from './options.js';

const EXAMPLES = `
Examples:
  lexis-lab lab                                open this folder in Jupyter
  lexis-lab lab --kernel-only                  register the kernel, for VS Code
  lexis-lab lab -- --no-browser --port 8890    pass options on to Jupyter`;

/** Adds the `lab` command. */
export function register(program: Command): void {
  program
    .command('lab')
    .description('register the kernel, and open the notebooks in Jupyter')
    .argument('[jupyter-argument...]', 'passed on to Jupyter; put -- before any options')
    .option('--kernel-only', 'register the kernel, and stop')
    .option('--full', 'make the notebooks do their slow work too')
    .addOption(dataOption())
    .addHelpText('after', EXAMPLES)
    .action(async (args: string[], options: { kernelOnly?: boolean; full?: boolean }) => {
      const { installKernelspec, KERNEL } = await import('../notebook/kernel/kernelspec.js');
      console.log(`The kernel "${KERNEL.display_name}" is in ${await installKernelspec()}`);
      if (options.kernelOnly) return;
      if (options.full) process.env.LEXIS_LAB_FULL = '1';
      const { openJupyter } = await import('../notebook/jupyter.js');
      process.exitCode = await openJupyter(args);
    });
}
