import type { Command } from 'commander';

/** Adds the `forecast` command. */
export function register(program: Command): void {
  program.command('forecast');
}
