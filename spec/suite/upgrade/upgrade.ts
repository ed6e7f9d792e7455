import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { TestReport, UpgradeReport } from '../../../harness/report/upgrade-types';
import { type Ended, interleave, type Place, withModules, workspace } from '../../cli/workspace';

export interface Upgraded extends Ended {
  report: UpgradeReport;
  /** By name: the verdict, then the cause if there is one. */
  verdicts: Record<string, string>;
  test(name: string): TestReport | undefined;
}

/** A project of plain JavaScript with the checkout's modules. */
export function project(files: Record<string, string>, jest: object = {}): string {
  const manifest = JSON.stringify({ jest: { testEnvironment: 'jsdom', transform: {}, ...jest } });
  return withModules(workspace({ 'package.json': manifest, ...files }));
}

export async function upgrade(
  from: string,
  to: string,
  args: string[],
  place: Place,
  runner = 'jest',
): Promise<Upgraded> {
  const file = join(workspace(), 'report.json');
  const inBand = [`--runner=${runner}`, '--maxWorkers=1'];
  const ended = await interleave(['upgrade', '--from', from, '--to', to, '--json', file, ...inBand, ...args], place);
  if (!existsSync(file)) throw new Error(`No report:\n${ended.stderr}`);
  const report: UpgradeReport = JSON.parse(readFileSync(file, 'utf8'));
  const entries = report.tests.map(({ name, verdict, cause }) => [name, cause ? `${verdict}: ${cause}` : verdict]);
  return {
    ...ended,
    report,
    verdicts: Object.fromEntries(entries),
    test: (name) => report.tests.find((each) => each.name === name),
  };
}
