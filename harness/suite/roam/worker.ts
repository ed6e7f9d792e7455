// Runs inside the spec that `interleave roam` writes.

import type { RoamResult } from '../../report/roam/types';
import { Channel } from '../../runners/channel';
import { roam } from '../../scenario/roam/roam';
import type { Sim } from '../../scenario/sim/sim';
import { JOB_TOPIC, type JobProgress, PROGRESS_TOPIC, type RoamJob } from './job';

const PROGRESS_EVERY_MS = 500;

/** A run and a project's fake timers both replace `Date` and `performance`, but not this. */
const realNowMs = (): number => process.uptime() * 1000;

export async function roamInWorker(setUp: (sim: Sim, url: string | undefined) => Promise<void>): Promise<void> {
  const { url, options, secondsLeftAtStart } = new Channel<RoamJob>(JOB_TOPIC).read()[0] as RoamJob;
  const channel = new Channel<JobProgress>(PROGRESS_TOPIC);
  let sent = { atMs: 0, findings: '' };

  function report({ findings, ...result }: RoamResult, isDone = false): void {
    const tokens = findings.map(({ token }) => token).join();
    const hasNews = tokens !== sent.findings;
    if (!isDone && !hasNews && realNowMs() - sent.atMs < PROGRESS_EVERY_MS) return;
    sent = { atMs: realNowMs(), findings: tokens };
    channel.send({ result, ...(hasNews && { findings }), isDone });
  }

  function scenario(sim: Sim): Promise<void> {
    channel.send({});
    return setUp(sim, url);
  }

  const maxSeconds = secondsLeftAtStart && Math.max(1, Math.round(secondsLeftAtStart - process.uptime()));
  report(
    await roam.check(scenario, { ...options, maxSeconds, savePages: true, onProgress: (soFar) => report(soFar) }),
    true,
  );
}
