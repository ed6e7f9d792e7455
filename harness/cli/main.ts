#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { Interrupted } from '../runners/child';
import { isInterleaveError } from '../trace/interleave-error';
import { EXIT } from './exit-code';
import { addHuntCommand } from './hunt-command';
import { addInitCommand } from './init-command';
import { addRoamCommand } from './roam-command';
import { addScenariosCommand } from './scenarios-command';
import { addShowCommand } from './show-command';
import { addTestCommand } from './test-command';
import { addUpgradeCommand } from './upgrade-command';

const COMMANDS = [
  addRoamCommand,
  addHuntCommand,
  addScenariosCommand,
  addTestCommand,
  addUpgradeCommand,
  addShowCommand,
  addInitCommand,
];

function createProgram(): Command {
  const { description, version } = require('../../../package.json');
  const program = new Command('interleave')
    .description(description)
    .version(version)
    .enablePositionalOptions()
    .showHelpAfterError('Run `interleave --help` for the commands and their options.')
    .exitOverride();
  for (const add of COMMANDS) add(program);
  return program;
}

function exitCodeFor(error: unknown): number {
  if (error instanceof Interrupted) return error.exitCode;
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.misuse;
  console.error(isInterleaveError(error) ? `interleave: ${error.message}` : error);
  return EXIT.misuse;
}

for (const stream of [process.stdout, process.stderr]) {
  // A reader such as `head` may leave early. The exit code still reports on the tests.
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

createProgram()
  .parseAsync()
  .catch((error: unknown) => {
    process.exitCode = exitCodeFor(error);
  });
