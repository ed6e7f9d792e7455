import { plural } from '../report/test-lists';
import { REPORT_VERSION, type ReportTarget, type UpgradeReport } from '../report/upgrade-types';
import { holdingSignals } from '../runners/child';
import { escapeRegExp } from '../runners/patterns';
import { withScratch } from '../runners/results-file';
import type { Runner } from '../runners/runner';
import { describeTarget, type InstalledTarget, traceTarget } from '../runners/targets/target';
import type { Selection } from '../runners/worker-plugin';
import { checkUpgrade, type Rerun, type Side } from '../suite/upgrade/check-upgrade';
import type { FromAndTo } from '../suite/upgrade/judge';
import { type PlayedFile, recordSuite } from '../suite/upgrade/played';
import type { RecordSettings } from '../suite/upgrade/recording';
import { startProgress } from './progress';

/** V8 refuses a much longer pattern. Past this, the files are rerun whole. */
const MAX_PATTERN = 30_000;

export interface UpgradeRun {
  runner: Runner;
  targets: FromAndTo<InstalledTarget>;
  args: readonly string[];
  reruns: number;
  settings: RecordSettings;
}

function selectionOf({ paths, names }: Rerun): Selection {
  const pattern = names && `^\\s*(${names.map((name) => escapeRegExp(name.trim())).join('|')})\\s*$`;
  return { paths, pattern: pattern && pattern.length <= MAX_PATTERN ? pattern : undefined };
}

function reportTarget(target: InstalledTarget): ReportTarget {
  return { label: target.label, version: target.version, title: describeTarget(target) };
}

/** The targets run one after the other, because two copies of a test at once could compete for a port or a file. */
export function runUpgrade({ runner, targets, args, reruns, settings }: UpgradeRun): Promise<UpgradeReport> {
  const compare = async (scratch: string): Promise<UpgradeReport> => {
    const progress = startProgress(process.stderr, process.env);
    const play = (side: Side, rerun?: Rerun): Promise<PlayedFile[]> => {
      const target = targets[side];
      const doing = `${rerun ? `Rerunning what differs, in ${plural(rerun.paths.length, 'file')},` : 'Running the tests'} on ${describeTarget(target)}`;
      const onProgress = process.stderr.isTTY
        ? (done: number) => progress.show(`${doing}: ${plural(done, 'file')} done`)
        : undefined;
      progress.show(doing);
      return recordSuite(
        { runner, target, args, scratch, selection: rerun ? selectionOf(rerun) : {}, onProgress },
        settings,
      );
    };
    const traced = { from: traceTarget(targets.from), to: traceTarget(targets.to) };
    const found = await checkUpgrade({ targets: traced, reruns, play }).finally(progress.end);
    return {
      version: REPORT_VERSION,
      from: reportTarget(targets.from),
      to: reportTarget(targets.to),
      scheduling: settings.scheduling,
      ...found,
    };
  };
  return holdingSignals(() => withScratch(compare));
}
