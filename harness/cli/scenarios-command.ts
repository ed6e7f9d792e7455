import type { Command } from 'commander';
import { formatActComparison } from '../report/scenario-act';
import { formatFailures, formatTimelines } from '../report/scenario-details';
import { formatScenarioTable } from '../report/scenario-table';
import { describeTerminal } from '../report/terminal';
import type { CatalogueResult, CatalogueRun } from '../runners/catalogue/play';
import { describeTarget, type InstalledTarget, installTargets } from '../runners/targets/target';
import { LIVE_RACE, listScenarios, playScenarios } from '../suite/catalogue/catalogue';
import { scenarioRows } from '../suite/catalogue/scenario-rows';
import { type ScenarioName, selectScenarios } from '../suite/catalogue/scenario-selection';
import { EXIT, type ExitCode } from './exit-code';
import { reactOption } from './options';
import { startProgress } from './progress';

interface Options {
  react?: string;
  compareAct?: boolean;
}

async function play(
  runs: readonly CatalogueRun[],
  pattern: string | undefined,
): Promise<{ played: CatalogueResult[]; isSelected(id: string): boolean }> {
  const progress = startProgress(process.stderr, process.env);
  const targets = [...new Set(runs.map(({ target }) => target))];
  try {
    let selected: ScenarioName[] | undefined;
    if (pattern) {
      progress.show('Reading the catalogue …');
      selected = selectScenarios(await listScenarios(targets[0] as InstalledTarget), pattern);
    }
    progress.show(`Playing on React ${targets.map(({ label }) => label).join(', ')} …`);
    let done = 0;
    const played = await playScenarios(runs, selected, ({ target, mode }) => {
      const how = mode === 'act' ? ', with act' : '';
      progress.show(`Played ${++done} of ${runs.length}: ${describeTarget(target)}${how}`);
    });
    return { played, isSelected: (id) => selected?.some((name) => name.id === id) ?? true };
  } finally {
    progress.end();
  }
}

export async function scenariosCommand(pattern: string | undefined, options: Options): Promise<ExitCode> {
  const { react = 'all', compareAct = false } = options;
  const installed = installTargets(react);
  const racer = pattern || compareAct ? undefined : installed.at(-1);
  const { played, isSelected } = await play(
    [
      ...installed.map(
        (target): CatalogueRun => ({ target, mode: 'play', race: target === racer ? LIVE_RACE : undefined }),
      ),
      ...(compareAct ? installed.map((target): CatalogueRun => ({ target, mode: 'act' })) : []),
    ],
    pattern,
  );
  const targets = installed.map(({ label }) => label);
  // With --compare-act, each row has a second cell for every target.
  const both = scenarioRows(played, isSelected);
  const rows = both.map((row) => ({ ...row, cells: row.cells.slice(0, targets.length) }));
  const terminal = describeTerminal(process.stdout, process.env);
  // Ids such as `name/first` and `name/second` are parts of one scenario.
  const isOne = pattern && new Set(rows.map(({ id }) => id.split('/')[0])).size === 1;
  const columns = [...targets, ...(compareAct ? targets.map((target) => `${target} with act`) : [])];
  const sections = [
    compareAct ? formatActComparison(targets, both, terminal) : formatScenarioTable({ targets, rows }, terminal),
    ...(isOne ? both.map((row) => formatTimelines(columns, row, terminal)) : []),
    formatFailures({ targets, rows }, terminal),
    ...played.map(({ race = '' }) => race.trimEnd()),
  ];
  process.stdout.write(`${sections.filter(Boolean).join('\n\n')}\n`);
  return rows.some(({ cells }) => cells.some(({ status }) => status === 'failed')) ? EXIT.finding : EXIT.ok;
}

export function addScenariosCommand(program: Command): void {
  program
    .command('scenarios')
    .description('play the built-in catalogue, and show it as a table of scenarios by targets')
    .argument('[pattern]', 'part of an id or topic; if it names one scenario, its timeline is shown too')
    .addOption(reactOption('all'))
    .option('--compare-act', "list where Testing Library's render and act differ from a browser")
    .action(async (pattern: string | undefined, options: Options) => {
      process.exitCode = await scenariosCommand(pattern, options);
    });
}
