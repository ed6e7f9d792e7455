import { findOwnSchedule, seedFor } from '../../runners/own-schedule';
import type { PlayableTest } from '../../runners/test-file';
import type { PluginContext, WorkerPlugin } from '../../runners/worker-plugin';
import type { ReplySchedule } from '../../scenario/existing-test/types';
import { FileRecorder } from './file-recorder';
import { nextOrder, type Recorded, type Recording, type RecordSettings } from './recording';
import { seedRandom } from './seeded-random';
import type { DomWindow } from './watch-events';

const NO_LOOP = 'the loop needs a DOM and, under Jest, jest-circus';

/** The way that each React unmounts would be a difference in every test. */
function upTo({ trace, clues, ...part }: Recorded, end: { order: number; moves: number }): Recorded {
  const kept = <T extends { order: number }>(list: T[]): T[] => list.filter(({ order }) => order < end.order);
  const { moves, renders, commits, effects, requests, logs, warnings, errors } = trace;
  const shown = { renders: kept(renders), commits: kept(commits), effects: kept(effects), requests: kept(requests) };
  const said = { logs: kept(logs), warnings: kept(warnings), errors: kept(errors) };
  const ending = trace.ending && { ...trace.ending, text: shown.commits.at(-1)?.text ?? '' };
  return {
    ...part,
    trace: { ...trace, moves: moves.slice(0, end.moves), ...shown, ...said, ending },
    clues: clues.filter(({ order }) => order <= end.order),
  };
}

/** Records each test as one run on the loop. A file that cannot be taken over is watched as it runs. */
export function pluginOnLoop({ global, target, settings, load, save }: PluginContext<RecordSettings>): WorkerPlugin {
  let isTakenOver = false;
  let lastParts: Recorded[] = [];
  let end: Parameters<typeof upTo>[1] | undefined;
  const runListener = new FileRecorder(global as DomWindow, target, load, (name, parts) => {
    lastParts = parts;
    const unplayed = parts[0]?.trace.renders.length ? NO_LOOP : undefined;
    if (!isTakenOver) save(name, { parts, unplayed } satisfies Recording);
  });
  // A run seeds the rest. This is for what is drawn while the file loads.
  seedRandom(global, settings.seed ?? 1);

  async function play(test: PlayableTest, order: ReplySchedule) {
    end = undefined;
    runListener.begin(test.listed.name);
    const played = await test.play(order);
    runListener.played(played.trace);
    runListener.end();
    const run = lastParts.at(-1) as Recorded;
    return { ...played, parts: [end ? upTo(run, end) : run] };
  }

  async function record(test: PlayableTest): Promise<void> {
    const { name } = test.listed;
    let recording: Recording = { parts: [], unplayed: test.obstacle };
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
    join: () => runListener.join(),
    begin(name) {
      if (!isTakenOver) runListener.begin(name);
    },
    end() {
      const { run } = runListener;
      if (!isTakenOver) runListener.end();
      else if (run) end ??= { order: nextOrder(run), moves: run.moves.length };
    },
    loaded(file) {
      isTakenOver = file.hasPage;
      file.takeOver(record);
    },
  };
}
