export type Kind = 'transition' | 'animation';
type Phase = 'idle' | 'before' | 'active' | 'after';

export interface Timing {
  delayMs: number;
  durationMs: number;
  rounds: number;
  paused: boolean;
}

export interface CssEvent {
  effect: CssEffect;
  type: string;
  /** When the event happened. A frame sends its events in this order. */
  atMs: number;
  elapsedMs: number;
}

/**
 * One running transition or animation, and the events that it has yet to send. See CSS Transitions 2 and CSS Animations
 * 2.
 */
export class CssEffect {
  /** Called when it ends or is cancelled. */
  onOver: (() => void) | undefined;
  cancelledAtMs: number | undefined;
  /** The time of the first frame that showed it, moved on by its pauses. */
  private startMs: number | undefined;
  /** Its current time while it waits for that frame or is paused. */
  private heldMs = 0;
  private told: { phase: Phase; round: number } = { phase: 'idle', round: 0 };

  constructor(
    readonly kind: Kind,
    readonly element: Element,
    /** The property, or the name of the keyframes. */
    readonly name: string,
    public timing: Timing,
    private readonly createdAtMs: number,
  ) {}

  get isOver(): boolean {
    return this.cancelledAtMs !== undefined || this.told.phase === 'after';
  }

  get activeMs(): number {
    return this.timing.durationMs * this.timing.rounds || 0;
  }

  /** How long it has been past its delay. */
  elapsedMs(nowMs: number): number {
    return (this.startMs === undefined ? this.heldMs : nowMs - this.startMs) - this.timing.delayMs;
  }

  retime(timing: Timing, nowMs: number): void {
    if (timing.paused && this.startMs !== undefined) [this.heldMs, this.startMs] = [nowMs - this.startMs, undefined];
    this.timing = timing;
  }

  /** Called for each frame that shows it. The first such frame sets its start time. */
  start(frameMs: number): void {
    if (!this.timing.paused) this.startMs ??= frameMs - this.heldMs;
  }

  cancel(nowMs: number): void {
    if (this.isOver) return;
    this.cancelledAtMs = nowMs;
    this.onOver?.();
  }

  /** The next event, if there will be one. */
  next(nowMs: number): CssEvent | undefined {
    const { phase, round } = this.told;
    const { durationMs } = this.timing;
    const zeroMs = nowMs - this.elapsedMs(nowMs);
    const event = (name: string, atMs: number, elapsedMs: number): CssEvent | undefined => {
      const waits = this.timing.paused && atMs > nowMs;
      return waits ? undefined : { effect: this, type: this.kind + name, atMs, elapsedMs };
    };
    const within = (ms: number): number => Math.min(Math.max(ms, 0), this.activeMs);
    if (this.cancelledAtMs !== undefined) {
      if (phase === 'idle' || phase === 'after') return undefined;
      return event('cancel', this.cancelledAtMs, within(this.elapsedMs(this.cancelledAtMs)));
    }
    const skippedMs = within(-this.timing.delayMs);
    if (phase === 'idle' && this.kind === 'transition') return event('run', this.createdAtMs, skippedMs);
    if (phase === 'idle' || phase === 'before') return event('start', Math.max(zeroMs, this.createdAtMs), skippedMs);
    if (phase === 'after') return undefined;
    const roundMs = Math.max(round + 1, Math.floor(this.elapsedMs(nowMs) / durationMs)) * durationMs;
    if (roundMs < this.activeMs) return event('iteration', zeroMs + roundMs, roundMs);
    return event('end', zeroMs + this.activeMs, this.activeMs);
  }

  /** Returns the events that are due. Each is returned only once. */
  take(nowMs: number): CssEvent[] {
    const events: CssEvent[] = [];
    for (let event = this.next(nowMs); event && event.atMs <= nowMs; event = this.next(nowMs)) {
      events.push(event);
      const phase = /run$/.test(event.type) ? 'before' : /(start|iteration)$/.test(event.type) ? 'active' : 'after';
      // Rounding must not make the same round fall due twice.
      this.told = {
        phase,
        round: Math.max(this.told.round, Math.floor(event.elapsedMs / this.timing.durationMs + 1e-9)) || 0,
      };
    }
    return events;
  }
}
