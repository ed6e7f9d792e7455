// Roams an app from its entry file, in as many processes as there are cores.
import { mkdirSync, mkdtempSync, readdirSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { mergeRoamResults } from '../../report/roam/merge';
import type { RoamResult } from '../../report/roam/types';
import type { AppRunner } from '../../runners/app/app-runner';
import { packagesToReload } from '../../runners/app/stateful-packages';
import type { InstalledTarget } from '../../runners/targets/target';
import { groupBy } from '../../trace/group-by';
import { InterleaveError } from '../../trace/interleave-error';
import { type AppFiles, developmentVariables } from './app-files';
import { appSpec } from './app-spec';
import type { RoamJob } from './job';
import { RoamProcess } from './roam-process';

const POLL_MS = 1000;
/** The first run of a large app compiles all of it. A run that takes longer than this is taken to be frozen. */
const MAX_RUN_SECONDS = 300;

export interface RoamRequest {
  root: string;
  files: AppFiles;
  runner: AppRunner;
  target: InstalledTarget | undefined;
  scratch: string;
  /** The addresses to start from. `undefined` is that of the runner's own page. */
  starts: (string | undefined)[];
  options: Omit<RoamJob['options'], 'shard'>;
  seconds: number | undefined;
  workers: number;
  /** Packages that hold state, beyond those that are known to. */
  reload: string[];
  onProgress(soFar: RoamResult | undefined): void;
}

export interface AppOutcome {
  /** Undefined if no process got as far as its first result. */
  result: RoamResult | undefined;
  /** For each finding's token, the address that its roam started from. */
  starts: Map<string, string | undefined>;
  /** What ended the roam early: a signal, or an error in one of the processes. */
  stoppedBy: unknown;
}

/** The spec has to be inside the project, since it finds the project's React and runner as any other spec does. */
async function withSpec<T>({ root, files, runner }: RoamRequest, work: (spec: string) => Promise<T>): Promise<T> {
  const parent = join(root, '.interleave');
  let folder: string;
  try {
    mkdirSync(parent, { recursive: true });
    folder = mkdtempSync(join(parent, 'roam-'));
  } catch (error) {
    throw new InterleaveError(
      `Cannot write to ${parent} (${(error as NodeJS.ErrnoException).code}). A roam keeps a spec there.`,
    );
  }
  try {
    const { name, source } = appSpec(files, runner.kind, relative(root, folder));
    writeFileSync(join(folder, name), source);
    return await work(join(folder, name));
  } finally {
    rmSync(folder, { recursive: true, force: true });
    if (readdirSync(parent).length === 0) rmdirSync(dirname(folder));
  }
}

function processesFor({ starts, options, workers, seconds, scratch }: RoamRequest): RoamProcess[] {
  const count = options.replay ? 1 : Math.max(1, Math.floor(workers / starts.length));
  const secondsLeftAtStart = seconds && seconds / Math.ceil(starts.length / workers);
  return starts.flatMap((url) =>
    Array.from({ length: count }, (_, index) => {
      const shard = count > 1 ? { index: index + 1, count } : undefined;
      return new RoamProcess({ url, options: { ...options, shard }, secondsLeftAtStart }, scratch);
    }),
  );
}

function outcomeOf(processes: RoamProcess[]): Omit<AppOutcome, 'stoppedBy'> {
  const parts = processes.flatMap((each) => {
    const { result } = each.read();
    return result ? [{ url: each.job.url, result }] : [];
  });
  const byStart = [...groupBy(parts, ({ url }) => String(url)).values()];
  const results = byStart.map((shards) => mergeRoamResults(shards.map(({ result }) => result)));
  // Of two findings that are alike, the merge keeps the first.
  const starts = parts.flatMap(({ url, result }) => result.findings.map(({ token }) => [token, url] as const));
  return {
    result: results.length > 0 ? mergeRoamResults(results, 'apps') : undefined,
    starts: new Map(starts.reverse()),
  };
}

export function roamApp(request: RoamRequest): Promise<AppOutcome> {
  const { root, runner, target, workers, onProgress } = request;
  const reloaded = packagesToReload(root, request.reload);
  // A token for one of the project's own specs does not fit this one, and the command divides the work itself.
  const env = { ...developmentVariables(root), INTERLEAVE_REPLAY: undefined, INTERLEAVE_SHARD: undefined };
  return withSpec(request, async (spec) => {
    const processes = processesFor(request);
    const waiting = [...processes];
    const lastHeard = new Map<RoamProcess, { lines: number; atMs: number }>();
    const stop = new AbortController();

    function poll(): void {
      for (const [each, heard] of lastHeard) {
        const { lines } = each.read();
        if (lines > heard.lines) lastHeard.set(each, { lines, atMs: performance.now() });
        else if (performance.now() - heard.atMs > MAX_RUN_SECONDS * 1000) {
          const remedy = 'If a control freezes the app, leave it alone with --avoid.';
          stop.abort(new InterleaveError(`A run did not end in ${MAX_RUN_SECONDS} s, which is the bound. ${remedy}`));
        }
      }
      onProgress(outcomeOf(processes).result);
    }

    async function work(): Promise<void> {
      for (let next = waiting.shift(); next && !stop.signal.aborted; next = waiting.shift()) {
        lastHeard.set(next, { lines: 0, atMs: performance.now() });
        await next
          .run(runner, { spec, reloaded }, { target, env, signal: stop.signal })
          .catch((error) => stop.abort(error));
        lastHeard.delete(next);
      }
    }

    onProgress(undefined);
    const timer = setInterval(poll, POLL_MS);
    await Promise.all(Array.from({ length: workers }, work)).finally(() => clearInterval(timer));
    return { ...outcomeOf(processes), stoppedBy: stop.signal.reason };
  });
}
