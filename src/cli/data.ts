import type { Command } from 'commander';

/** Adds the `data` command. */
export function register(program: Command): void {
  program.command('data');
}
