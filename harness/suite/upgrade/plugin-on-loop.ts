import { findOwnSchedule, seedFor } from '../../runners/own-schedule';
import type { PlayableTest } from '../../runners/test-file';
import type { PluginContext, WorkerPlugin } from '../../runners/worker-plugin';
import type { ReplySchedule } from '../../scenario/existing-test/types';
import { cutTrace, endOfTrace, type TracePosition } from '../../trace/cut';
import { FileRecorder } from './file-recorder';
import type { Recorded, RecordSettings, TestRecording } from './recording';
import { seedRandom } from './seeded-random';
import type { DomWindow } from './watch-events';

const NO_LOOP = 'the loop needs a DOM and, under Jest, jest-circus';

/** Leaves out the cleanup after the test. Each React unmounts in its own way, so every test would differ there. */
function withoutCleanup(part: Recorded, end: TracePosition): Recorded {
  const { trace, clues } = part;
  cutTrace(trace, end);
  if (trace.ending) trace.ending.text = trace.commits.at(-1)?.text ?? '';
  return { ...part, clues: clues.filter(({ order }) => order <= end.order) };
}

/** Records each test as one run on the simulated event loop. A file with no DOM is recorded as its runner runs it. */
export function pluginOnLoop({ global, target, settings, load, save }: PluginContext<RecordSettings>): WorkerPlugin {
  let isTakenOver = false;
  let lastParts: Recorded[] = [];
  let end: TracePosition | undefined;
  const recorder = new FileRecorder(global as DomWindow, target, load, (name, parts) => {
    lastParts = parts;
    const unplayed = parts[0]?.trace.renders.length ? NO_LOOP : undefined;
    if (!isTakenOver) save(name, { parts, unplayed } satisfies TestRecording);
  });
  // Each run seeds `Math.random` itself. This covers the numbers that modules draw while the file loads.
  seedRandom(global, settings.seed ?? 1);

  async function play(test: PlayableTest, schedule: ReplySchedule) {
    end = undefined;
    recorder.begin(test.listed.name);
    const played = await test.play(schedule);
    recorder.played(played.trace);
    recorder.end();
    const run = lastParts.at(-1) as Recorded;
    return { ...played, parts: [end ? withoutCleanup(run, end) : run] };
  }

  async function record(test: PlayableTest): Promise<void> {
    const { name } = test.listed;
    let recording: TestRecording = { parts: [], unplayed: test.obstacle };
    try {
      if (test.obstacle) return await test.runPlainly();
      const { schedule, result } = await findOwnSchedule((each) => play(test, each), seedFor(name, settings.seed));
      recording = { parts: result.parts, latency: schedule.latency, unplayed: result.unreal };
      if (result.failure) throw result.error;
      if (result.cleanupError) throw result.cleanupError;
    } finally {
      save(name, recording);
    }
  }

  return {
    join: () => recorder.join(),
    begin(name) {
      if (!isTakenOver) recorder.begin(name);
    },
    end() {
      const { run } = recorder;
      if (!isTakenOver) recorder.end();
      else if (run) end ??= endOfTrace(run);
    },
    loaded(file) {
      isTakenOver = file.hasPage;
      file.takeOver(record);
    },
  };
}
