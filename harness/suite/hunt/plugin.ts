// The hunt's part in each test file's process.
import { relative } from 'node:path';
import type { HuntOutcome } from '../../report/hunt-types';
import { FileLog } from '../../runners/file-log';
import { posix } from '../../runners/patterns';
import { keyOfFile } from '../../runners/runner';
import type { ListedTest, LoadedFile, PlayableTest } from '../../runners/test-file';
import type { PluginContext, WorkerPlugin } from '../../runners/worker-plugin';
import type { ReplySchedule, TestRunResult } from '../../scenario/existing-test/types';
import { type Job, type JobResult, type PassSettings, testKeysOf } from './jobs';
import { judgeTest } from './judge';
import { Unrepeatable } from './run-cache';
import { testId } from './token';
import { guard } from './watchdog';

/** A run may wait for something outside the loop for this long, plus three times as long as the plain test took. */
const LEAST_IDLE_MS = 1000;
const WORKING_DIRECTORY = process.cwd();

const { uptime } = process;
const nowMs = (): number => uptime() * 1000;

export const shownPath = (path: string): string => posix(relative(WORKING_DIRECTORY, path));

const unplayed = (verdict: HuntOutcome['verdict'], reason: string): Pick<JobResult, 'judgement'> => ({
  judgement: { verdict, runs: verdict === 'steady' ? 1 : 0, reason },
});

class FileHunt {
  private readonly log: FileLog<JobResult>;
  private readonly keys: Map<ListedTest, string>;
  /** What earlier tests of the file did not use of their time. */
  private spareMs = 0;
  /** Whether a test has been played more than once, and so may have left more behind than it does under the runner. */
  private hasRepeated = false;

  constructor(private readonly file: LoadedFile) {
    const keys = testKeysOf(file.tests);
    this.log = new FileLog(file);
    this.keys = new Map(file.tests.map((test, index) => [test, keys[index] as string]));
    const { fatal } = this.log.history();
    for (const [test, key] of this.keys) if (fatal.has(key)) test.skip();
  }

  /** With `only`, the tests after the last of those are skipped. The earlier ones run, since it may depend on them. */
  timePlainly(only: string[] | undefined): void {
    const { file } = this;
    const last =
      only && [...this.keys.values()].findLastIndex((key) => only.includes(testId(shownPath(file.path), key)));
    if (typeof last === 'number') for (const test of file.tests.slice(last + 1)) test.skip();
    const ends = new Map<ListedTest, (result: Omit<JobResult, 'ms'>) => void>();
    file.follow((test, event) => (event === 'start' ? ends.set(test, this.start(test)) : ends.get(test)?.({})));
  }

  runJobs(jobs: Record<string, Job>, hasDom: boolean): void {
    const { results } = this.log.history();
    for (const [test, key] of this.keys) {
      if (!jobs[key] || !this.file.hasPage) test.skip();
      if (this.file.hasPage || jobs[key]?.kind !== 'search') continue;
      const result = hasDom ? unplayed('unsuited', 'it needs jsdom and React') : unplayed('steady', 'it has no page');
      this.start(test)(result);
    }
    this.file.takeOver(async (test) => {
      const key = this.keys.get(test.listed) as string;
      const job = jobs[key] as Job;
      const end = this.start(test.listed);
      if (job.kind === 'run' || results.has(key)) end(await test.runPlainly().then(Object, () => ({})));
      else end(await this.run(test, job).catch((error) => unplayed('unsuited', String(error?.message ?? error))));
    });
  }

  private start(test: ListedTest): (result: Omit<JobResult, 'ms'>) => void {
    const key = this.keys.get(test) as string;
    const startMs = nowMs();
    this.log.send({ key, event: 'start' });
    const stopGuard = this.guard(test);
    return (result) => {
      stopGuard();
      this.log.send({ key, event: 'end', data: { ms: nowMs() - startMs, ...result } });
    };
  }

  private guard(test: ListedTest): () => void {
    return guard(test.timeoutMs, this.file, this.keys.get(test) as string);
  }

  private async run(test: PlayableTest, job: Exclude<Job, { kind: 'run' }>): Promise<Omit<JobResult, 'ms'>> {
    if (test.obstacle) return unplayed('unsuited', test.obstacle);
    const idleMs = Math.round(LEAST_IDLE_MS + 3 * job.plainMs);
    let runs = 0;
    const play = async (schedule: ReplySchedule, { isLast = false } = {}): Promise<TestRunResult> => {
      runs++;
      this.hasRepeated ||= runs > 1;
      this.guard(test.listed);
      const { error, cleanupError, ...result } = await test.play(schedule, { rests: !isLast, idleMs });
      return result;
    };
    if (job.kind === 'play') return { result: await play(job.schedule) };
    const followsRepeats = this.hasRepeated;
    const endMs = nowMs() + this.spareMs + (job.allowedMs ?? Number.POSITIVE_INFINITY);
    try {
      const judgement = await judgeTest(play, { ...job, path: this.file.path, hasTime: () => nowMs() < endMs });
      return { judgement, needsFresh: judgement.verdict === 'unsuited' && followsRepeats };
    } catch (error) {
      if (!(error instanceof Unrepeatable)) throw error;
      const reason = 'it leaves something behind that changes its next run';
      return { judgement: { verdict: 'unsuited', runs, reason }, needsFresh: true };
    } finally {
      this.spareMs = Math.max(0, endMs - nowMs());
    }
  }
}

export default function huntPlugin({ settings, global }: PluginContext<PassSettings>): WorkerPlugin {
  return {
    loaded(file) {
      const hunt = new FileHunt(file);
      if (settings.jobs) hunt.runJobs(settings.jobs[keyOfFile(file)] ?? {}, 'document' in global);
      else hunt.timePlainly(settings.only);
    },
  };
}
