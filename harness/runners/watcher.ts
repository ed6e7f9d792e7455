// How recordings travel from Jest's processes to the command: a file for each test file, in INTERLEAVE_RECORDINGS.
import { createHash } from 'node:crypto';
import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Recording } from '../../suite/upgrade/recording';
import type { DomWindow } from '../../suite/upgrade/watch-events';
import { traceTarget } from '../targets/target';
import { type FileOutcome, readJsonLines } from './outcome';

/** Among the `globals` of each of Jest's projects: its index, since several may run the same file. */
export const PROJECT_GLOBAL = '__INTERLEAVE_PROJECT__';

const SELECTION = 'selection.json';
const JOURNAL = 'journal.jsonl';

export interface TestFile {
  project: number;
  projectName?: string;
  path: string;
}

/** What is left out selects as the user's own arguments do. */
export interface Selection {
  paths?: string[];
  /** For the names of tests. */
  pattern?: string;
  /** Files to pass over. */
  done?: TestFile[];
}

/** Written when a file starts, and again with its outcome, so that a Jest that dies leaves word of where. */
export interface JournalLine extends TestFile {
  outcome?: FileOutcome;
}

export function writeSelection(directory: string, selection: Selection): void {
  writeFileSync(join(directory, SELECTION), JSON.stringify(selection));
}

export function readSelection(directory: string): Selection {
  return JSON.parse(readFileSync(join(directory, SELECTION), 'utf8'));
}

export function addToJournal(directory: string, line: JournalLine): void {
  appendFileSync(join(directory, JOURNAL), `${JSON.stringify(line)}\n`);
}

/** The last word on each file. */
export function readJournal(directory: string): JournalLine[] {
  const lines = readJsonLines<JournalLine>(join(directory, JOURNAL));
  return [...new Map(lines.map((line) => [`${line.project} ${line.path}`, line])).values()];
}

export interface TestBounds {
  join(): void;
  begin(name: string, path: string): void;
  end(): void;
}

function fileFor(directory: string, project: number, path: string): string {
  return join(directory, `${createHash('sha256').update(`${project} ${path}`).digest('hex').slice(0, 32)}.jsonl`);
}

export function startRecording(global: object, load: (request: string) => unknown): void {
  const {
    FileSpectator,
  }: typeof import('../../suite/upgrade/file-spectator') = require('../../suite/upgrade/file-spectator');
  const { INTERLEAVE_TARGET = '', INTERLEAVE_RECORDINGS = '' } = process.env;
  const project: number = Reflect.get(global, PROJECT_GLOBAL);
  let file = '';
  const spectator = new FileSpectator(
    global as DomWindow,
    traceTarget(JSON.parse(INTERLEAVE_TARGET)),
    load,
    (recording) => appendFileSync(file, `${JSON.stringify(recording)}\n`),
  );
  const bounds: TestBounds = {
    join: () => spectator.join(),
    begin(name, path) {
      spectator.begin(name);
      file = fileFor(INTERLEAVE_RECORDINGS, project, path);
    },
    end: () => spectator.end(),
  };
  Object.defineProperty(global, Symbol.for('react-interleave.recording'), { value: bounds, configurable: true });
}

export function forgetRecordings(directory: string, { project, path }: TestFile): void {
  rmSync(fileFor(directory, project, path), { force: true });
}

export function readRecordings(directory: string, project: number, path: string): Recording[] {
  return readJsonLines<Recording>(fileFor(directory, project, path));
}
