// The inputs that can follow the body of a test, while one of its replies is still held.
import { type Control, listControls } from '../../browser/controls/controls';
import { nextKeyFor, nextOptionOf, textFor } from '../../browser/controls/values';
import { readElement } from '../../react/element-facts';
import { otherIdRender } from '../../react/root-props';
import type { CallRecord } from '../../trace/types';
import type { Run } from '../run';
import type { Sim } from '../sim/sim';
import type { Asker } from './await-points';
import { type FurtherStep, type MockReply, serviceOf } from './types';

/** Of like controls, such as a row of tabs, only the first few are offered. The very first is often the one that is chosen. */
const MAX_ALIKE = 2;
const MAX_STEPS = 40;
/** These controls usually change what a page asks for. A plain button more often sends something, or opens a dialog. */
const CHOOSES = /^(checkbox|radio|switch|tab|option|menuitem(radio|checkbox))$/;

export interface OfferedStep extends FurtherStep {
  take(sim: Sim): Promise<void>;
}

async function use(sim: Sim, { element, action }: Control, thenEnter: boolean): Promise<void> {
  if (action === 'click') return sim.click(element);
  if (action === 'select') return sim.select(element, nextOptionOf(element) as Element);
  const keys = (element as HTMLInputElement).value ? nextKeyFor(element) : textFor(element);
  return sim.type(element, thenEnter || action === 'enter' ? `${keys}{Enter}` : keys);
}

function changesNothing({ element, action }: Control): boolean {
  if (action === 'select') return !nextOptionOf(element);
  return element.matches('[type=radio]:checked, [role=tab][aria-selected=true], [role=radio][aria-checked=true]');
}

/** The steps that a user could take now, the likeliest to make a newer request first. */
export function offerSteps({ react, host }: Pick<Run, 'react' | 'host'>, asker: Asker | undefined): OfferedStep[] {
  const controls = listControls(document, readElement).filter((control) => !changesNothing(control));
  const asked = controls.findLast(
    ({ element, action }) => action !== 'enter' && element.contains(asker?.element ?? null),
  );
  const chooses = ({ action, role }: Control): boolean =>
    action === 'type' || action === 'select' || CHOOSES.test(role);
  const stepOf = (control: Control): OfferedStep => ({
    id: control.id,
    kind: control !== asked ? 'other control' : chooses(control) ? 'next value' : 'same button',
    take: (sim) => use(sim, control, control === asked && asker?.isEnter === true),
  });
  const counts = new Map<string, number>();
  const others = controls.filter((control) => {
    if (control === asked) return false;
    counts.set(control.kind, (counts.get(control.kind) ?? 0) + 1);
    return (counts.get(control.kind) as number) <= MAX_ALIKE;
  });
  const rank = (control: Control): number => (control.kind === asked?.kind ? 0 : chooses(control) ? 1 : 2);
  const render = otherIdRender(react, host.devTools);
  const otherId: OfferedStep[] = render
    ? [{ id: '0', kind: 'other id', take: (sim) => sim.run('render with another id', render) }]
    : [];
  const byRank = others.sort((a, b) => rank(a) - rank(b)).map(stepOf);
  return [...(asked ? [stepOf(asked)] : []), ...otherId, ...byRank].slice(0, MAX_STEPS);
}

/**
 * Whether a request that a step has made got no real answer. The test's author never expected that request, so the
 * mock may have rejected it or resolved with nothing, and MSW may have had no handler for it.
 */
export function lacksAnswer(reply: MockReply, earlier: MockReply[], calls: readonly CallRecord[]): boolean {
  const callOf = ({ id }: MockReply): CallRecord | undefined => calls.find((call) => call.id === id);
  const fails = (it: MockReply): boolean => it.answer === 'fails' || (callOf(it)?.status ?? 0) >= 500;
  const isEmpty = (it: MockReply): boolean => !it.overNetwork && callOf(it)?.reply === undefined;
  const alike = earlier.filter((it) => serviceOf(it) === serviceOf(reply));
  if (fails(reply)) return !alike.some(fails);
  return reply.answer !== undefined && isEmpty(reply) && !alike.every(isEmpty);
}
