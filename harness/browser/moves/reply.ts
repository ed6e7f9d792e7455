import { extraSince } from '../../search/chooser';
import { HEADERS_ONLY, type Outcome, type PendingRequest } from '../network/request';
import type { Candidate, MoveContext, MoveKind } from './kind';

/** An app that tries again for ever is right to, and a run must let it succeed. */
const MAX_FAULTS = 5;

async function networkMove(
  context: MoveContext,
  request: PendingRequest,
  verb: string,
  run: () => void,
): Promise<void> {
  await context.blink();
  // A timer that fell due just now may have aborted it.
  if (!request.isPending) return;
  const { id, asked } = request;
  const clause = verb === 'answered' ? `${id} was answered` : undefined;
  await context.move({ actor: 'network', label: `${id} ${verb}`, clause, chain: asked.chain, run });
}

export function arrive(context: MoveContext, request: PendingRequest): Promise<void> {
  return networkMove(context, request, 'reached the server', () => request.reachServer());
}

/** With no outcome, the handler's own reply. */
export function deliver(context: MoveContext, request: PendingRequest, given?: Outcome): Promise<void> {
  const outcome = given ?? request.outcome ?? { ok: true, value: undefined };
  return networkMove(context, request, outcome.ok ? (request.spec.verb ?? 'answered') : 'failed', () =>
    request.deliver(outcome),
  );
}

/** A request reaches the server, or its reply reaches the page. It never passes what was posted before it was made. */
export const reply: MoveKind = {
  open(context) {
    let faults = 0;
    const hasFaults = context.vary.includes('faults');
    function candidates(request: PendingRequest): Candidate[] {
      const { id } = request;
      const candidate = (verb: string, act: () => Promise<void>): Candidate => ({
        key: `${verb} ${id}`,
        thread: id,
        label: id,
        needs: ['replies'],
        take() {
          if (verb === 'reject') faults++;
          context.note(verb, verb === 'resolve' && request.spec.mayStream?.() ? id + HEADERS_ONLY : id);
          return act();
        },
      });
      const success = request.inTransit
        ? candidate('arrive', () => arrive(context, request))
        : candidate('resolve', () => deliver(context, request));
      const mayFail = !request.spec.cannotFail && !request.isAborted && request.outcome?.ok !== false;
      if (!hasFaults || faults >= MAX_FAULTS || !mayFail) return [success];
      const lost = { ...candidate('reject', () => deliver(context, request, request.failure())), optional: true };
      return request.spec.serverError && !request.inTransit ? [success, lost, serverError(request)] : [success, lost];
    }
    function serverError(request: PendingRequest): Candidate {
      const { id, spec } = request;
      function take(): Promise<void> {
        const value = spec.serverError?.();
        faults++;
        context.note('resolve', id, value);
        return networkMove(context, request, 'failed with status 500', () => request.deliver({ ok: true, value }));
      }
      return {
        key: `status 500 for ${id}`,
        thread: id,
        label: id,
        needs: ['replies'],
        optional: true,
        ...extraSince('status 500'),
        take,
      };
    }
    return ({ replies, endMs }) => {
      const posted = context.nextReady?.serial ?? context.world.loop.posted;
      const waiting = replies ? context.requests.replies : [];
      const listed: Candidate[] = [];
      for (const request of waiting) {
        const { asked, spec } = request;
        if ((spec.postedBefore ?? asked.posted) > posted || asked.atMs > endMs) continue;
        // Thousands may wait, and each is listed again at every move.
        if (hasFaults || request.inTransit) listed.push(...candidates(request));
        else {
          request.offer ??= candidates(request)[0];
          listed.push(request.offer as Candidate);
        }
      }
      return listed;
    };
  },
};
