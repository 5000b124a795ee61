import type { Command } from 'commander';

/** Adds the `lab` command. */
export function register(program: Command): void {
  program.command('lab');
}
