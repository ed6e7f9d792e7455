import type { Task } from '../../browser/loop/event-loop';
import type { RequestSpec } from '../../browser/network/request';
import { wrapperOf } from '../../browser/window/jsdom-internals';
import { isMounted, runningComponent } from '../../react/state-writes';
import { type Cause, type LineFinder, lineageOf } from '../../report/diagnosis/records';
import type { Run } from '../run';
import type { AppLines } from './app-lines';

/** Libraries put their work off by a timer this short, and the work still belongs to what led to it. */
const MAX_IMMEDIATE_MS = 1;
/** Of the requests and timers of a run, the latest are watched for the removal of their component. */
const MAX_WATCHED = 200;
/** A cause remembers this many of those that it follows from, so that an app which polls stays cheap to follow. */
const MAX_LINEAGE = 30;
const ACTIVATIONS = ['click', 'submit'];

/** The component that made a request or set a timer: its fiber, or the control that the user used and its ancestors. */
type Starter = { fiber: object } | { elements: Element[] };

/**
 * Knows which input, reply or timer the running code follows from. It wraps the methods through which this one run's
 * work is put off, so that a run which does not follow its writes pays nothing for it.
 */
export class Causes {
  readonly all: Cause[] = [];
  /** Called before another cause takes over, and after each move. */
  onLeave = (): void => {};
  /** React's tasks render the latest write, and run the effects that follow from it. */
  ofLatestWrite: Cause | undefined;
  /** The timers whose callbacks have no name, with the move in which each last fired. */
  readonly unnamedTimers: { label: string; move?: number; line: LineFinder }[] = [];
  /** The line that set the immediate timer which is running. TanStack Query tells React of a write from such a timer. */
  private deferredAt: LineFinder | undefined;
  private running: Cause | undefined;
  private beforeInput: Cause | undefined;
  private count = 0;
  private readonly replies = new Map<string, Cause>();
  private readonly starters = new Map<Cause, Starter>();
  private watched: Cause[] = [];

  constructor(
    private readonly run: Pick<Run, 'world' | 'requests' | 'recorder' | 'page' | 'host'>,
    private readonly lines: AppLines,
  ) {
    this.followTasks();
    this.followInputs();
    this.followTimers();
    const { requests } = run;
    const open = requests.open.bind(requests);
    requests.open = (spec) => open(this.followed(spec));
  }

  /** Between moves, it is the scenario's own code that runs. */
  get current(): Cause {
    this.running ??= this.add({ kind: 'input', name: 'of the test' });
    return this.running;
  }

  /** The line of the app that makes the write which is under way, or else the one that put that write off. */
  lineOfWrite(): LineFinder {
    const [own, deferred] = [this.lines.ofWrite(), this.deferredAt];
    return () => own() ?? deferred?.();
  }

  /** The next number in the count that orders causes and writes. */
  tick(): number {
    return this.count++;
  }

  /** The reply to a request has come. Call it for one that reaches the app outside a move of its own. */
  answered(id: string): void {
    const cause = this.replies.get(id);
    if (!cause) return;
    cause.answeredAt ??= this.tick();
    this.enter(cause);
    cause.move = this.run.recorder.trace.moves.length - 1;
  }

  /**
   * Call it after each event that a test fires from its own code. user-event fires `keyup` between the microtasks of an
   * instant mock's reply, as in `await (await fetch(url)).json()`. If the event did nothing, the rest is still that reply's.
   */
  eventEnded(): void {
    const didNothing = this.running?.kind === 'input' && this.running.startedAt === this.count - 1;
    if (didNothing && this.beforeInput?.kind === 'reply') this.enter(this.beforeInput);
  }

  /** Notes the requests and timers whose component a later input has removed. Call it after each commit. */
  noteUnmounts(): void {
    const input = lineageOf(this.current).at(-1) as Cause;
    this.watched = this.watched.slice(-MAX_WATCHED).filter((cause) => {
      const starter = this.starters.get(cause) as Starter;
      if ('fiber' in starter ? isMounted(starter.fiber) : starter.elements[0]?.isConnected) return true;
      if (input.kind === 'input' && input.startedAt > cause.startedAt) cause.leftBy = input;
      // A button that gives way to a spinner has not been left. What holds it now stands for the component.
      else if ('elements' in starter) starter.elements = starter.elements.filter(({ isConnected }) => isConnected);
      return !cause.leftBy && 'elements' in starter;
    });
  }

  private add(fields: Omit<Cause, 'startedAt'>): Cause {
    const cause = { ...fields, startedAt: this.tick() };
    this.all.push(cause);
    return cause;
  }

  private enter(cause: Cause | undefined): void {
    if (cause !== this.running) this.onLeave();
    this.running = cause;
    this.deferredAt = undefined;
  }

  private start(kind: 'reply' | 'timer', name: string): Cause {
    const { current } = this;
    const lineage = lineageOf(current);
    const parent = lineage.length > MAX_LINEAGE ? lineage.at(-1) : current;
    const cause = this.add({ kind, name, parent, line: this.lines.ofStart() });
    const fiber = runningComponent(this.run.host.devTools);
    const starter = fiber ? { fiber } : this.starters.get(current);
    // What begins after the user has left, such as a reload, is the work of the page that is there now.
    if (starter && (fiber || !current.leftBy)) {
      this.starters.set(cause, { ...starter });
      this.watched.push(cause);
    }
    return cause;
  }

  private followTasks(): void {
    const { loop } = this.run.world;
    const posters = new WeakMap<Task, Cause>();
    const post = loop.post.bind(loop);
    loop.post = (spec, chain) => {
      const task = post(spec, chain);
      posters.set(task, this.current);
      return task;
    };
    loop.guards.push({
      beforeMove: (task) => {
        if (task.actor === 'react') this.enter(this.ofLatestWrite ?? posters.get(task));
        else if (task.actor !== 'user' && task.actor !== 'script') this.enter(posters.get(task));
      },
      afterMove: () => this.enter(undefined),
    });
  }

  private followInputs(): void {
    const { recorder, page } = this.run;
    const beginMove = recorder.beginMove.bind(recorder);
    recorder.beginMove = (move) => {
      const isInput = move.actor === 'user' || move.actor === 'script';
      if (isInput) {
        this.beforeInput = this.running;
        this.enter(this.add({ kind: 'input', name: move.label, move: recorder.trace.moves.length }));
      }
      beginMove(move);
    };
    const beforeDispatch = page.beforeDispatch.bind(page);
    page.beforeDispatch = (target, event) => {
      const [input, element] = [this.running, wrapperOf<Element | undefined>(target)];
      if (input?.kind === 'input' && element?.nodeType === Node.ELEMENT_NODE) {
        input.activates ||= ACTIVATIONS.includes(event.type);
        input.control ??= element;
        const elements = [input.control as Element];
        for (let next = elements[0]?.parentElement; next; next = next.parentElement) elements.push(next);
        if (!this.starters.has(input)) this.starters.set(input, { elements });
      }
      beforeDispatch(target, event);
    };
  }

  private followTimers(): void {
    const { timers, frames } = this.run.world;
    const set = timers.set.bind(timers);
    timers.set = (name, action, delay, ...rest) => {
      const [repeats] = rest;
      const setter = this.current;
      let timer = repeats || Number(delay) > MAX_IMMEDIATE_MS ? this.start('timer', name) : undefined;
      const unnamed: Causes['unnamedTimers'][number] = { label: '', line: timer?.line ?? this.lines.ofWrite() };
      const fire = (): void => {
        unnamed.move = this.run.recorder.trace.moves.length - 1;
        if (timer) timer.move = unnamed.move;
        this.enter(timer ?? setter);
        if (!timer) this.deferredAt = unnamed.line;
        // Each tick of an interval starts anew, as the app knows that it goes on.
        if (timer && repeats) timer = this.add({ ...timer });
        action();
      };
      const id = set(name, fire, delay, ...rest);
      if (!name) this.unnamedTimers.push(Object.assign(unnamed, { label: timers.labels.at(-1) }));
      return id;
    };
    const request = frames.request.bind(frames);
    frames.request = (callback) => {
      const requester = this.current;
      return request((time) => {
        this.enter(requester);
        callback(time);
      });
    };
  }

  private followed(spec: RequestSpec): RequestSpec {
    // A body that was held back, or a chunk, belongs to its reply. A message of a socket is news from outside, like an input.
    const owner = spec.held ? this.current : spec.pushed ? this.replies.get(spec.queue ?? '') : undefined;
    const id = spec.id ?? this.run.requests.nextId(spec.name);
    if (!spec.held && !spec.pushed)
      this.replies.set(
        id,
        Object.assign(this.start('reply', id), { call: spec.call && Object.assign(spec.call, { id }) }),
      );
    const onReply: RequestSpec['onReply'] = (outcome) => {
      if (spec.held || spec.pushed) this.enter(owner ?? this.add({ kind: 'input', name: id }));
      else this.answered(id);
      // A handler that sleeps ends in the task of its own timer, and the app then goes on from the reply.
      const resume = (): void => void (this.run.world.loop.current !== task && this.answered(id));
      const task = this.run.world.loop.current;
      if (outcome.ok && outcome.value instanceof Promise) outcome.value.then(resume, resume);
      spec.onReply(outcome);
    };
    return { ...spec, id, onReply };
  }
}
