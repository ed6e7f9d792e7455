import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { Command } from 'commander';
import { assertWritable, writeWhole } from '../report/formats/write-whole';
import { InterleaveError } from '../trace/interleave-error';

export const STDOUT = '-';

/** `--json src/app.test.js` is an easy mistake to make, because the runners' own `--json` takes no file. */
const PROJECT_FILE = /\.[cm]?[jt]sx?$|^(package(-lock)?|tsconfig|\w+\.config)\.json$/;

/** Checks, before any work is done, that each output can be written and destroys nothing. */
export function checkOutputs(outputs: Record<string, string | undefined>, inputs: Record<string, string>): void {
  const taken = new Map(Object.entries(inputs).map(([name, path]) => [resolve(path), name]));
  for (const [option, path] of Object.entries(outputs)) {
    if (path === undefined) continue;
    if (path !== STDOUT && /^(-|$)/.test(path))
      throw new InterleaveError(`${option} needs a file name, but got "${path}".`);
    const other = taken.get(resolve(path));
    if (other) throw new InterleaveError(`${option} and ${other} both name ${path}. Give each a file of its own.`);
    taken.set(resolve(path), option);
    if (path === STDOUT) continue;
    if (existsSync(path) && PROJECT_FILE.test(basename(path))) {
      throw new InterleaveError(`${option} would overwrite ${path}. It takes the name of the file to write.`);
    }
    assertWritable(path);
  }
}

export function writeOutput(path: string, text: string): void {
  if (path === STDOUT) process.stdout.write(text);
  else writeWhole(path, text);
}

export interface ReportOptions {
  json?: string | true;
  html?: string;
  markdown?: string;
}

type ReportPaths = Record<'--json' | '--markdown' | '--html', string | undefined>;

export function addReportOptions(command: Command): Command {
  return command
    .option('--json [file]', 'write the report as JSON; with no file, to stdout')
    .option('--html <file>', 'write one self-contained page')
    .option('--markdown <file>', 'write a summary for a pull request');
}

export function reportPaths({ json, markdown, html }: ReportOptions): ReportPaths {
  return { '--json': json === true ? STDOUT : json, '--markdown': markdown, '--html': html };
}

/** The stream for the text that a person reads. It is stderr when one of the reports goes to stdout. */
export function textStream(paths: ReportPaths): NodeJS.WriteStream {
  return Object.values(paths).includes(STDOUT) ? process.stderr : process.stdout;
}

/** Writes the report in each format that was asked for, and returns the paths of the files. */
export function writeReports<Report>(
  paths: ReportPaths,
  report: Report,
  formats: Record<'markdown' | 'html', (report: Report) => string>,
): string[] {
  if (paths['--json']) writeOutput(paths['--json'], `${JSON.stringify(report)}\n`);
  if (paths['--markdown']) writeOutput(paths['--markdown'], formats.markdown(report));
  if (paths['--html']) writeOutput(paths['--html'], formats.html(report));
  return Object.values(paths).filter((path): path is string => path !== undefined && path !== STDOUT);
}
