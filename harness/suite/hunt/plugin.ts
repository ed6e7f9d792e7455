// The hunt's part in each test file's process.
import type { Host } from '../../browser/host';
import { HOST_KEY } from '../../browser/host-key';
import type { HuntOutcome } from '../../report/hunt-types';
import { FileLog } from '../../runners/file-log';
import { keyOfFile } from '../../runners/runner';
import type { ListedTest, LoadedFile, PlayableTest } from '../../runners/test-file';
import { watchTest } from '../../runners/watchdog';
import type { PluginContext, WorkerPlugin } from '../../runners/worker-plugin';
import type { ReplySchedule, TestRunResult } from '../../scenario/existing-test/types';
import { RunTracker } from './fatal-run';
import { idOfTest, type Job, type JobResult, NO_PAGE, type PassSettings, testKeysOf, todayMs } from './jobs';
import { judgeTest } from './judge';
import { FileHistory } from './one-step-further';
import { Unrepeatable } from './run-cache';

/** A run may wait for something outside the loop for this long, plus three times as long as the plain test took. */
const LEAST_IDLE_MS = 1000;
/** A test that failed after this part of its time limit is taken to have run out of time. */
const TIMED_OUT_SHARE = 0.9;

const { uptime } = process;
const nowMs = (): number => uptime() * 1000;

const unplayed = (verdict: HuntOutcome['verdict'], reason: string): Pick<JobResult, 'judgement'> => ({
  judgement: { verdict, runs: verdict === 'steady' ? 1 : 0, reason },
});

class FileHunt {
  private readonly log: FileLog<JobResult>;
  private readonly keys: Map<ListedTest, string>;
  private readonly history = new FileHistory();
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

  /** With `only`, the tests after the last of those are skipped. The earlier ones run, unless those are to run `alone`. */
  timePlainly({ only, alone, leftOut = [] }: PassSettings, host: Host | undefined): void {
    const { file } = this;
    const ids = [...this.keys.values()].map((key) => idOfTest(file.path, key));
    const isWanted = (id: string): boolean => only?.some((start) => id.startsWith(start)) ?? true;
    const last = ids.findLastIndex(isWanted);
    for (const [index, id] of ids.entries()) {
      if (index > last || (alone && !isWanted(id)) || leftOut.includes(id)) file.tests[index]?.skip();
    }
    let isScenario = false;
    if (host) host.onTrace = () => (isScenario = true);
    const ends = new Map<ListedTest, (result: Omit<JobResult, 'ms'>) => void>();
    file.follow((test, event) => {
      if (event === 'start') ends.set(test, this.start(test));
      else ends.get(test)?.({ isScenario });
      isScenario = false;
    });
  }

  runJobs(jobs: Record<string, Job | undefined>, hasDom: boolean): void {
    const { results } = this.log.history();
    for (const [test, key] of this.keys) {
      const job = jobs[key];
      // Here no time limit would end a test that ran into its own in the plain pass.
      const timedOut = job?.kind === 'run' && (job.failedAfterMs ?? -1) >= TIMED_OUT_SHARE * test.timeoutMs;
      if (!job || timedOut || !this.file.hasPage) test.skip();
      if (this.file.hasPage || job?.kind !== 'search') continue;
      const result = hasDom ? unplayed('unsuited', 'it needs jsdom and React') : unplayed('steady', NO_PAGE);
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
    return watchTest(this.keys.get(test) as string, test.timeoutMs);
  }

  private async run(test: PlayableTest, job: Exclude<Job, { kind: 'run' }>): Promise<Omit<JobResult, 'ms'>> {
    if (test.obstacle) return unplayed('unsuited', test.obstacle);
    const idleMs = Math.round(LEAST_IDLE_MS + 3 * job.plainMs);
    const runs = new RunTracker();
    const play = async (schedule: ReplySchedule, { isLast = false } = {}): Promise<TestRunResult> => {
      const data = { ms: 0, fatalRun: runs.begin(schedule) };
      this.log.send({ key: this.keys.get(test.listed) as string, event: 'note', data });
      this.hasRepeated ||= runs.count > 1;
      this.guard(test.listed);
      const { error, cleanupError, ...result } = await test.play(schedule, { rests: !isLast, idleMs });
      runs.end(result);
      return result;
    };
    if (job.kind === 'play') return { result: await play(job.schedule) };
    const followsRepeats = this.hasRepeated;
    const endMs = nowMs() + this.spareMs + (job.allowedMs ?? Number.POSITIVE_INFINITY);
    try {
      const { replay } = job;
      const search = {
        ...job,
        startMs: todayMs(),
        path: this.file.path,
        history: this.history,
        hasTime: () => nowMs() < endMs,
      };
      let judgement = await judgeTest(play, search);
      // The test may compare the date of its run with one that its file took as it loaded, and that is today's.
      if (judgement.verdict === 'unsuited' && replay?.startMs)
        judgement = await judgeTest(play, { ...search, replay: { ...replay, startMs: search.startMs } });
      return { judgement, needsFresh: judgement.verdict === 'unsuited' && followsRepeats };
    } catch (error) {
      if (!(error instanceof Unrepeatable)) throw error;
      const reason = 'it leaves something behind that changes its next run';
      return { judgement: { verdict: 'unsuited', runs: runs.count, reason }, needsFresh: true };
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
      else hunt.timePlainly(settings, Reflect.get(global, HOST_KEY));
    },
  };
}
