import { printable } from '../../report/printable';
import { clip } from '../../trace/excerpts';
import { InterleaveError } from '../../trace/interleave-error';
import { failureReport } from '../rethrow';
import { isSamePage } from './difference';
import { describeLine, type PageLine } from './page-lines';
import type { PlanPlayer, PlayedPlan } from './plan-player';

const MAX_TEXT_LENGTH = 200;

export const LEAK_REMEDY =
  'State outlives a run, in a module or in a fake server. Create it inside the scenario, or load the app with sim.fresh or sim.loadApp.';

/** The first line in which two pages part. */
export function whereLinesPart(pages: [PageLine[], PageLine[]]): string {
  const [a, b] = pages.map((lines) => lines.map(describeLine)) as [string[], string[]];
  const at = [...a, ''].findIndex((line, index) => line !== (b[index] ?? ''));
  return printable(`one run showed ${a[at] ?? 'nothing more'} where another showed ${b[at] ?? 'nothing more'}`);
}

async function load(player: PlanPlayer): Promise<PlayedPlan> {
  const played = await player.play({ inputs: [] });
  if (!played.error) return played;
  const hint =
    'This happened in the first load, so nothing was roamed. Mend it, or if the error is harmless, give the option failOn: [].';
  throw failureReport({ ...played.result, hints: [...played.result.hints, hint] });
}

/**
 * Loads the app until two loads agree, and throws if there is nothing to roam. The very first load never counts, since
 * it also loads modules and fills their caches. `lost` are the requests that only that one made.
 */
export async function loadFirstPage(player: PlanPlayer): Promise<{ played: PlayedPlan; lost: string[] }> {
  const cold = await load(player);
  const played = await load(player);
  const again = isSamePage(cold.page, played.page) ? played : await load(player);
  if (!isSamePage(played.page, again.page))
    throw new InterleaveError(
      `Two loads of the app differ: ${whereLinesPart([played.page, again.page])}. ${LEAK_REMEDY}`,
    );
  if (played.controls.length === 0) {
    const text = played.page.flatMap((line) => (line.kind === 'text' ? line.text : [])).join(' ');
    const remedy =
      played.unserved.length > 0
        ? `No handler answered ${played.unserved.join(', ')}. Add one to sim.http.`
        : 'Render the app in the scenario, with await sim.render(<App />), and serve what it loads.';
    const shown = text ? `It shows ${JSON.stringify(clip(text, MAX_TEXT_LENGTH))}` : 'It is empty';
    throw new InterleaveError(
      printable(`The first page has no controls, so there is nothing to roam. ${shown}. ${remedy}`),
    );
  }
  const made = new Set(played.result.trace.requests.map(({ id }) => id));
  return { played, lost: cold.result.trace.requests.map(({ id }) => id).filter((id) => !made.has(id)) };
}
