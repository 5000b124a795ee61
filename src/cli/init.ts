import type { Command } from 'commander';

const EXAMPLES = `
Examples:
  lexis-lab init my-lab    make the workspace my-lab
  lexis-lab init .         add the notebooks that this folder lacks`;

/** Adds the `init` command. */
export function register(program: Command): void {
  program
    .command('init')
    .description('make a workspace of your own, with a copy of the notebooks')
    .argument('<dir>', 'the folder; files that it already has are kept')
    .addHelpText('after', EXAMPLES)
    .action(async (folder: string) => {
      const { makeWorkspace } = await import('../notebook/workspace.js');
      const { written, kept, command } = await makeWorkspace(folder);
      console.log(
        [
          `Wrote ${written} file${written === 1 ? '' : 's'} to ${folder}${kept > 0 ? `, and kept ${kept} that were there` : ''}. Next:`,
          `  cd "${folder}"`,
          `  ${command} lab    to open the notebooks in Jupyter`,
          `  ${command} run    to run them all into an HTML book`,
        ].join('\n'),
      );
    });
}
