import { HEADERS_ONLY, type Outcome, type PendingRequest } from '../network/request';
import type { Candidate, MoveKind, Scene } from './kind';

/** An app that tries again for ever is right to, and a run must let it succeed. */
const MAX_FAULTS = 5;

async function networkMove(scene: Scene, request: PendingRequest, verb: string, run: () => void): Promise<void> {
  await scene.blink();
  // A timer that fell due just now may have aborted it.
  if (!request.isPending) return;
  await scene.move({ actor: 'network', label: `${request.id} ${verb}`, chain: request.asked.chain, run });
}

export function arrive(scene: Scene, request: PendingRequest): Promise<void> {
  return networkMove(scene, request, 'reached the server', () => request.reachServer());
}

/** With no outcome, the handler's own reply. */
export function deliver(scene: Scene, request: PendingRequest, given?: Outcome): Promise<void> {
  const outcome = given ?? request.outcome ?? { ok: true, value: undefined };
  return networkMove(scene, request, outcome.ok ? (request.spec.verb ?? 'answered') : 'failed', () =>
    request.deliver(outcome),
  );
}

/** A request reaches the server, or its reply reaches the page. It never passes what was posted before it was made. */
export const reply: MoveKind = {
  open(scene) {
    let faults = 0;
    const hasFaults = scene.vary.includes('faults');
    function candidates(request: PendingRequest): Candidate[] {
      const { id } = request;
      const candidate = (verb: string, act: () => Promise<void>): Candidate => ({
        key: `${verb} ${id}`,
        thread: id,
        label: id,
        needs: ['replies'],
        take() {
          if (verb === 'reject') faults++;
          scene.note(verb, verb === 'resolve' && request.spec.mayStream?.() ? id + HEADERS_ONLY : id);
          return act();
        },
      });
      const success = request.inTransit
        ? candidate('arrive', () => arrive(scene, request))
        : candidate('resolve', () => deliver(scene, request));
      const mayFail = !request.spec.cannotFail && !request.isAborted && request.outcome?.ok !== false;
      if (!hasFaults || faults >= MAX_FAULTS || !mayFail) return [success];
      const lost = { ...candidate('reject', () => deliver(scene, request, request.failure())), optional: true };
      return request.spec.serverError && !request.inTransit ? [success, lost, serverError(request)] : [success, lost];
    }
    function serverError(request: PendingRequest): Candidate {
      const { id, spec } = request;
      function take(): Promise<void> {
        const value = spec.serverError?.();
        faults++;
        scene.note('resolve', id, value);
        return networkMove(scene, request, 'failed with status 500', () => request.deliver({ ok: true, value }));
      }
      return {
        key: `status 500 for ${id}`,
        thread: id,
        label: id,
        needs: ['replies'],
        optional: true,
        newer: true,
        take,
      };
    }
    return ({ replies, endMs }) => {
      const posted = scene.nextReady?.serial ?? scene.world.loop.posted;
      const waiting = replies ? scene.requests.replies : [];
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
  clause: ({ actor, label }) => (actor === 'network' ? label.replace(/ answered$/, ' was answered') : undefined),
};
