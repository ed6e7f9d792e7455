import type { Task } from '../../browser/loop/event-loop';
import type { PendingRequest } from '../../browser/network/request';
import type { Run } from '../run';

/** The requests that the app has made in one run, and when the handler of each finished. */
export class RequestLog {
  private readonly made: PendingRequest[] = [];
  private readonly watched = new WeakSet<PendingRequest>();
  private readonly servedAt = new Map<PendingRequest, number>();

  /** For a request that an interval made, such as a poll or a beacon: the loop's `entries` when the interval was set. */
  readonly intervalOrigins = new Map<PendingRequest, number>();

  constructor(private readonly run: Pick<Run, 'requests' | 'world'>) {
    run.world.loop.guards.push({ beforeMove() {}, afterMove: (task) => this.update(task) });
  }

  /** Oldest first. It leaves out what only the scenario can answer, images, and the messages of sockets. */
  get all(): readonly PendingRequest[] {
    this.update();
    return this.made;
  }

  /** Undefined while the handler is at work. One that sleeps first, as MSW's `delay` does, has not read its data yet. */
  servedAtMs(request: PendingRequest): number | undefined {
    return request.inTransit || request.isAborted ? request.asked.atMs : this.servedAt.get(request);
  }

  private update(task?: Task): void {
    for (const request of this.run.requests.pending) {
      const { spec, serial, outcome } = request;
      if (!spec.call || !spec.handler) continue;
      if (serial > (this.made.at(-1)?.serial ?? -1)) {
        this.made.push(request);
        if (task?.label.startsWith('setInterval')) this.intervalOrigins.set(request, task.origin ?? 0);
      }
      if (!outcome || this.watched.has(request)) continue;
      this.watched.add(request);
      const note = (): void => void this.servedAt.set(request, this.run.world.clock.nowMs);
      Promise.resolve(outcome.ok && outcome.value).then(note, note);
    }
  }
}
