// What the command asks of each test file in one pass, and what it hears back, even from a process that dies.
import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import type { HuntOutcome } from '../../report/hunt-types';
import { readJsonLines } from '../../runners/results-file';
import type { TestFile } from '../../runners/runner';
import { dataFile } from '../../runners/worker-plugin';
import type { ReplySchedule, TestRunResult } from '../../scenario/existing-test/types';

/** A process may die of another's fault, so a test is blamed only for the second that dies in it. */
const STRIKES = 2;

export interface PassSettings {
  /** Where the marks of this pass lie. */
  directory: string;
  pass: 'plain' | 'loop';
  /** The ids of the only tests that matter. */
  only?: string[];
}

/** What to do with a test on the loop. Those with no job are skipped. */
export type Job =
  | {
      kind: 'search';
      id: string;
      seed: number;
      maxRuns: number;
      plainMs: number;
      allowedMs?: number;
      replay?: ReplySchedule;
    }
  | { kind: 'play'; schedule: ReplySchedule; plainMs: number }
  | { kind: 'run' };

export interface JobResult {
  ms: number;
  judgement?: HuntOutcome;
  result?: TestRunResult;
  /** The judgement may be the fault of earlier plays, and holds only if a process of its own gives no better. */
  needsFresh?: boolean;
}

export type Mark = { key: string } & ({ event: 'start' | 'hung' } | ({ event: 'end' } & JobResult));

/** Tells tests of one name apart, by their order in the file. */
export function testKeysOf(tests: readonly { name: string }[]): string[] {
  const counts = new Map<string, number>();
  return tests.map(({ name }) => {
    const spaced = name.replace(/\s+/g, ' ').trim();
    counts.set(spaced, (counts.get(spaced) ?? 0) + 1);
    return `${spaced} #${counts.get(spaced)}`;
  });
}

export class Marks {
  readonly path: string;

  constructor(directory: string, file: TestFile) {
    this.path = dataFile(directory, file);
  }

  get jobs(): Map<string, Job> {
    const path = `${this.path}.jobs`;
    return new Map(existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : []);
  }

  set jobs(jobs: Map<string, Job>) {
    writeFileSync(`${this.path}.jobs`, JSON.stringify([...jobs]));
  }

  add(mark: Mark): void {
    appendFileSync(this.path, `${JSON.stringify(mark)}\n`);
  }

  /** The first result of each test; those that take their process down; and whether the last process died in a test. */
  read(): { results: Map<string, JobResult>; fatal: Map<string, 'hangs' | 'ends'>; died: boolean } {
    const marks = readJsonLines<Mark>(this.path);
    const results = new Map<string, JobResult>();
    const fatal = new Map<string, 'hangs' | 'ends'>();
    const open = new Map<string, number>();
    for (const mark of marks) {
      if (mark.event === 'hung') fatal.set(mark.key, 'hangs');
      else open.set(mark.key, (open.get(mark.key) ?? 0) + (mark.event === 'start' ? 1 : -1));
      if (mark.event === 'end' && !results.has(mark.key)) results.set(mark.key, mark);
    }
    for (const [key, count] of open) if (count >= STRIKES && !fatal.has(key)) fatal.set(key, 'ends');
    return { results, fatal, died: marks.length > 0 && marks.at(-1)?.event !== 'end' };
  }
}
