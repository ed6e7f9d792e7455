import type { Task } from '../../browser/loop/event-loop';
import { EndlessLoop } from '../../trace/interleave-error';
import type { Run } from '../run';

export type Bounded = Pick<Run, 'recorder' | 'renderLog' | 'options'>;

const MAX_MOVES_IN_A_STEP = 100_000;
const MOVES_TO_NAME = 20;

/** Names the timers, requests and components of the latest moves, for the error about an endless loop. */
function whatKeepsRunning({ recorder, renderLog }: Bounded): string {
  const { moves } = recorder.trace;
  const latest = moves.slice(-MOVES_TO_NAME).filter(({ actor }) => actor !== 'react');
  const labels = new Set(latest.map(({ label }) => label.replace(/#\d+/, '')));
  const components = renderLog.busiest(moves.length - MOVES_TO_NAME).map((name) => `updates of ${name}`);
  return [...labels, ...components].join(', ') || "React's tasks";
}

/** Throws before a move that would take a step past one of its bounds. */
export function assertWithinBounds(run: Bounded, task: Task, movesInStep: number): void {
  const { maxChain } = run.options;
  if (task.chain > maxChain && movesInStep > maxChain) {
    throw new EndlessLoop(
      `Endless loop of ${whatKeepsRunning(run)}: ${maxChain} moves each started the next at once, which is the bound. ` +
        'Look for an effect that sets its own dependency, or a timer that always sets itself again. ' +
        'If the work does end, raise the option maxChain.',
    );
  }
  if (movesInStep > MAX_MOVES_IN_A_STEP) {
    throw new EndlessLoop(
      `One step made ${MAX_MOVES_IN_A_STEP} moves, which is the bound; still running: ${whatKeepsRunning(run)}. ` +
        'Let less time pass, or pass it in several steps.',
    );
  }
}
