import { readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import { type CatalogueResult, type CatalogueRun, runCatalogue } from '../../runners/catalogue/play';
import type { InstalledTarget } from '../../runners/targets/target';
import type { ScenarioName } from './scenario-selection';
import { parseTitle } from './scenario-titles';

/** A scenario's topic is the path of its file in here, without the suffix: `effects/timers`. */
const DIRECTORY = join(__dirname, '..', '..', '..', 'scenarios');
const SUFFIX = '.spec.js';

export const LIVE_RACE = join(DIRECTORY, 'live-race');

function filesOf(selected?: readonly ScenarioName[]): Record<string, string> {
  const topics = readdirSync(DIRECTORY, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith(SUFFIX))
    .map((path) => path.slice(0, -SUFFIX.length).replaceAll(sep, '/'))
    .filter((topic) => selected?.some((name) => name.topic === topic) ?? true);
  return Object.fromEntries(topics.sort().map((topic) => [topic, join(DIRECTORY, topic + SUFFIX)]));
}

/** Loads every file of the catalogue and plays nothing. */
export async function listScenarios(target: InstalledTarget): Promise<ScenarioName[]> {
  const played = await runCatalogue([{ target, mode: 'play' }], filesOf(), [], () => {});
  return played.flatMap(({ tests }) =>
    tests.map(({ groups: [topic = ''], title }) => ({ topic, id: parseTitle(title).id })),
  );
}

/** Plays the `selected` scenarios, or all. */
export function playScenarios(
  runs: readonly CatalogueRun[],
  selected: readonly ScenarioName[] | undefined,
  onPlayed: (run: CatalogueRun) => void,
): Promise<CatalogueResult[]> {
  const ids = selected?.map(({ id }) => id);
  return runCatalogue(runs, filesOf(selected), ids, onPlayed);
}
