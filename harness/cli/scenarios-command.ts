import type { Command } from 'commander';
import type { ScenarioRow } from '../report/scenario-cells';
import { formatFailures, formatTimelines } from '../report/scenario-details';
import { formatScenarioTable } from '../report/scenario-table';
import { describeTerminal } from '../report/terminal';
import { describeTarget, type InstalledTarget, installTargets } from '../targets/target';
import { listScenarios, playScenarios } from './catalogue';
import { EXIT, type ExitCode } from './exit-code';
import { startProgress } from './progress';
import { reactOption } from './react-option';
import { scenarioRows } from './scenario-rows';
import { type ScenarioName, selectScenarios } from './scenario-selection';

async function play(targets: readonly InstalledTarget[], pattern: string | undefined): Promise<ScenarioRow[]> {
  const progress = startProgress(process.stderr, process.env);
  try {
    let selected: ScenarioName[] | undefined;
    if (pattern) {
      progress.show('Reading the catalogue …');
      selected = selectScenarios(await listScenarios(targets[0] as InstalledTarget), pattern);
    }
    progress.show(`Playing on React ${targets.map(({ label }) => label).join(', ')} …`);
    let done = 0;
    const played = await playScenarios(targets, selected, (target) => {
      progress.show(`Played ${++done} of ${targets.length}: ${describeTarget(target)}`);
    });
    return scenarioRows(played, (id) => selected?.some((name) => name.id === id) ?? true);
  } finally {
    progress.end();
  }
}

export async function scenariosCommand(pattern: string | undefined, list: string): Promise<ExitCode> {
  const installed = installTargets(list);
  const rows = await play(installed, pattern);
  const targets = installed.map(({ label }) => label);
  const terminal = describeTerminal(process.stdout, process.env);
  // The parts of a split scenario are one scenario.
  const isOne = pattern && new Set(rows.map(({ id }) => id.split('/')[0])).size === 1;
  const failures = formatFailures({ targets, rows }, terminal);
  const sections = [
    formatScenarioTable({ targets, rows }, terminal),
    ...(isOne ? rows.map((row) => formatTimelines(targets, row, terminal)) : []),
    ...(failures ? [failures] : []),
  ];
  process.stdout.write(`${sections.join('\n\n')}\n`);
  return rows.some(({ cells }) => cells.some(({ status }) => status === 'failed')) ? EXIT.finding : EXIT.ok;
}

export function addScenariosCommand(program: Command): void {
  program
    .command('scenarios')
    .description('play the built-in catalogue, and show it as a table of scenarios by targets')
    .argument('[pattern]', 'part of an id or topic; if it names one scenario, its timeline is shown too')
    .addOption(reactOption('all'))
    .action(async (pattern: string | undefined, { react = 'all' }: { react?: string }) => {
      process.exitCode = await scenariosCommand(pattern, react);
    });
}
