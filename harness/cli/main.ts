#!/usr/bin/env node
import { Command, CommanderError, Option } from 'commander';
import { isInterleaveError } from '../errors/interleave-error';
import { Interrupted } from '../hosts/jest/child';
import { NAMED_TARGETS } from '../targets/names';
import { EXIT } from './exit-code';
import { scenariosCommand } from './scenarios-command';
import { testCommand } from './test-command';

interface TargetOptions {
  react?: string;
}

function reactOption(fallback: string): Option {
  const forms = `${NAMED_TARGETS.join(', ')}, all, versions or npm tags`;
  return new Option('--react <list>', `the targets: ${forms} (default: ${fallback})`).argParser(
    (list: string, earlier?: string) => (earlier === undefined ? list : `${earlier},${list}`),
  );
}

function createProgram(): Command {
  const { description, version } = require('../../../package.json');
  const program = new Command('interleave')
    .description(description)
    .version(version)
    .enablePositionalOptions()
    .showHelpAfterError('Run `interleave --help` for the commands and their options.')
    .exitOverride();
  program
    .command('scenarios')
    .description('play the built-in catalogue, and show it as a table of scenarios by targets')
    .argument('[pattern]', 'part of an id or topic; if it names one scenario, its timeline is shown too')
    .addOption(reactOption('all'))
    .action(async (pattern: string | undefined, { react = 'all' }: TargetOptions) => {
      process.exitCode = await scenariosCommand(pattern, react);
    });
  program
    .command('test')
    .description("run the project's own Jest set-up, once for each target")
    .argument('[jest arguments...]', 'passed on to Jest')
    .addOption(reactOption("the project's own React"))
    .allowUnknownOption()
    .action(async (args: string[], { react }: TargetOptions) => {
      process.exitCode = await testCommand(react, args);
    });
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
