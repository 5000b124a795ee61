import type { Command } from 'commander';

/** Adds the `init` command. */
export function register(program: Command): void {
  program.command('init');
}
