import { extraSince } from '../../search/chooser';
import { HEADERS_ONLY, type Outcome, type PendingRequest } from '../network/request';
import type { Requests } from '../network/requests';
import type { Candidate, MoveContext, MoveKind, Wait } from './kind';

/**
 * A run fails at most this many replies. An app may rightly retry for ever, and the run must let it succeed in the end.
 */
const MAX_FAULTS = 5;

async function networkMove(
  context: MoveContext,
  request: PendingRequest,
  verb: string,
  run: () => void,
): Promise<void> {
  await context.takeMillisecond();
  // A timer that fell due just now may have aborted it.
  if (!request.isPending) return;
  const { id, asked } = request;
  const clause = verb === 'answered' ? `${id} was answered` : undefined;
  await context.move({ actor: 'network', label: `${id} ${verb}`, clause, chain: asked.chain, run });
}

/** The requests that can move on. One that is excepted may still reach its server, and holds up those that are ordered behind it. */
export function repliesApartFrom({ replies }: Requests, except: Wait['except']): readonly PendingRequest[] {
  return except ? replies.filter((request) => request.inTransit || !except(request)) : replies;
}

export function arrive(context: MoveContext, request: PendingRequest): Promise<void> {
  return networkMove(context, request, 'reached the server', () => request.reachServer());
}

/** Delivers a reply: `given`, or else what the handler returned. */
export function deliver(context: MoveContext, request: PendingRequest, given?: Outcome): Promise<void> {
  const outcome = given ?? request.outcome ?? { ok: true, value: undefined };
  return networkMove(context, request, outcome.ok ? (request.spec.verb ?? 'answered') : 'failed', () =>
    request.deliver(outcome),
  );
}

/**
 * A request reaches the server, or its reply reaches the page. Neither overtakes a task that was posted before the
 * request was made.
 */
export const reply: MoveKind = {
  open(context) {
    let faults = 0;
    const hasFaults = context.vary.includes('faults');
    function candidates(request: PendingRequest): Candidate[] {
      const { id, spec } = request;
      const candidate = (verb: string, act: () => Promise<void>): Candidate => ({
        key: `${verb} ${id}`,
        thread: id,
        label: id,
        clause: `${id} ${verb === 'arrive' ? 'reached the server' : (spec.verb ?? 'was answered')}`,
        subject: id,
        needs: ['replies'],
        take() {
          if (verb === 'reject') faults++;
          context.note(verb, verb === 'resolve' && spec.mayStream?.() ? id + HEADERS_ONLY : id);
          return act();
        },
      });
      const success = request.inTransit
        ? candidate('arrive', () => arrive(context, request))
        : candidate('resolve', () => deliver(context, request));
      const mayFail = !spec.cannotFail && !request.isAborted && request.outcome?.ok !== false;
      if (!hasFaults || faults >= MAX_FAULTS || !mayFail) return [success];
      const lost = { ...candidate('reject', () => deliver(context, request, request.failure())), optional: true };
      if (!spec.serverError || request.inTransit) return [success, lost];
      function take(): Promise<void> {
        const value = spec.serverError?.();
        faults++;
        context.note('resolve', id, value);
        return networkMove(context, request, 'failed with status 500', () => request.deliver({ ok: true, value }));
      }
      return [success, lost, { ...lost, key: `status 500 for ${id}`, ...extraSince('status 500'), take }];
    }
    return ({ replies, except, endMs }) => {
      const posted = context.nextReady?.serial ?? context.world.loop.posted;
      const waiting = replies ? repliesApartFrom(context.requests, except) : [];
      const listed: Candidate[] = [];
      for (const request of waiting) {
        const { asked, spec } = request;
        if ((spec.postedBefore ?? asked.posted) > posted || asked.atMs > endMs) continue;
        // Thousands of replies may wait, and each is listed again at every move, so the usual candidate is made only
        // once.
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
