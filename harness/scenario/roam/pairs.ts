import { groupBy } from '../../trace/group-by';
import { changesTheServer, endpointOf } from './calls';
import { CLOSES, SIGNS_IN_OR_OUT } from './control-words';
import { type Consequence, SIGNED_OUT_COST, variantOf } from './crawl';
import type { Observation, SeenControl, Wave } from './observation';
import { BACK, type HastyPlan, type Input, inputOn } from './plan';

/** How many second inputs are kept for one wave of requests. */
const MAX_SECONDS_IN_A_WAVE = 60;

/**
 * How a second input relates to the first, with its rank after a read and after a write. Lower goes first. The figures
 * follow how often each gave a race in real apps.
 */
const RANKS = {
  'the same control': { read: 2, write: 0 },
  'a field that the reply changes': { read: 0, write: 0 },
  'a control beside it': { read: 0, write: 2 },
  back: { read: 0.75, write: 2.5 },
  'a link away': { read: 2.25, write: 0.25 },
  'a button that leaves': { read: 2.5, write: 1.25 },
  'a request for the same data': { read: 1, write: 0.75 },
  'a write': { read: 1.5, write: 2 },
  'a read': { read: 2, write: 1.5 },
  'no second input': { read: 1.75, write: 2.5 },
  'another field': { read: 3.5, write: 3 },
  'another control': { read: 4, write: 3.5 },
};
type Relation = keyof typeof RANKS;

/** What each pair of the same relation that a wave has played adds to the rank of the next. */
const REPEAT_COST = 1.5;

/** An input that sends requests, as the patient user made it. */
export interface FirstInput {
  inputs: Input[];
  /** Absent for the first load. */
  control?: SeenControl;
  /** The address before the input. */
  address: string;
  isSignedOut: boolean;
  alone: Pick<Observation, 'calls' | 'controls' | 'waves'>;
}

export interface Pair {
  plan: HastyPlan;
}

interface Candidate extends Pair {
  control?: SeenControl;
  /** Absent if it depends on what the crawl has learnt of the control. */
  relation?: Relation;
  wave: WaveState;
}

interface WaveState {
  isWrite: boolean;
  endpoints: string[];
  extraRank: number;
  played: Map<Relation, number>;
}

/** `GET /posts` and `DELETE /posts/*` are about the same data. */
const resourceOf = (endpoint: string): string => endpoint.replace(/^[A-Z]+ /, '').replace(/\/\*.*/, '');

/** Lists the pairs of a first input and a hasty second one, and hands them out with the likeliest first. */
export class Pairs {
  private readonly candidates = new Set<Candidate>();
  private readonly timesSeen = new Map<string, number>();

  /** `consequences` is by the variant and by the kind of a control, and grows as the crawl goes on. */
  constructor(
    private readonly consequences: ReadonlyMap<string, Consequence>,
    private readonly isAvoided: (name: string) => boolean,
  ) {}

  get left(): number {
    return this.candidates.size;
  }

  get next(): { pair: Pair; rank: number } | undefined {
    let best: { pair: Pair; rank: number } | undefined;
    for (const pair of this.candidates) {
      const [relation, { isWrite, extraRank, played }] = [this.relationOf(pair), pair.wave];
      const rank = RANKS[relation][isWrite ? 'write' : 'read'] + extraRank + (played.get(relation) ?? 0) * REPEAT_COST;
      if (!best || rank < best.rank) best = { pair, rank };
    }
    return best;
  }

  begin(pair: Pair): void {
    const candidate = pair as Candidate;
    const [relation, { played }] = [this.relationOf(candidate), candidate.wave];
    played.set(relation, (played.get(relation) ?? 0) + 1);
    this.candidates.delete(candidate);
  }

  add(first: FirstInput): void {
    const isAboutSession = first.isSignedOut || SIGNS_IN_OR_OUT.test(first.control?.name ?? '');
    // The reload that follows a write is a part of that write, and not one more of the reads of its endpoint.
    let writes: string[] = [];
    for (const [index, wave] of first.alone.waves.entries()) {
      const calls = first.alone.calls.filter((_, at) => wave.requests.includes(at));
      const endpoints = [...new Set(calls.map(endpointOf))];
      writes = [...writes, ...calls.filter(changesTheServer).map(endpointOf)];
      const work = `${writes} ${endpoints}`;
      const key = `${work} ${first.control?.kind}`;
      const repeats = (this.timesSeen.get(key) ?? 0) * 2 + (this.timesSeen.get(work) ?? 0) * 0.5;
      for (const seen of [key, work]) this.timesSeen.set(seen, (this.timesSeen.get(seen) ?? 0) + 1);
      const state = {
        isWrite: calls.some(changesTheServer),
        endpoints,
        extraRank: index * (writes.length > 0 ? 0.75 : 1.5) + repeats + (isAboutSession ? SIGNED_OUT_COST : 0),
        played: new Map(),
      };
      this.addWave(first, wave, state);
    }
  }

  private addWave(first: FirstInput, wave: Wave, state: WaveState): void {
    const add = (slow: number[], second?: Input, more?: Partial<Candidate>): void => {
      const plan = { inputs: first.inputs, haste: { slow, second, isReordered: slow.length > 0 } };
      this.candidates.add({ plan, wave: state, ...more });
    };
    const seconds = this.secondsOf(first, wave);
    for (const [second, more] of seconds) add(wave.requests, second, more);
    for (const request of wave.requests.slice(0, -1).slice(0, 3)) {
      // The keys of one text each send a request, and the first is the one that a user least wants to see.
      const relation = first.control?.action === 'type' ? 'a control beside it' : 'no second input';
      add([request], undefined, { relation });
    }
    if (!wave.isDelayed) return;
    const early = { ...state, extraRank: state.extraRank + 1.5, played: new Map() };
    for (const [second, more] of seconds) add([], second, { ...more, wave: early });
  }

  private secondsOf({ control: own, alone, address, inputs }: FirstInput, wave: Wave): [Input, Partial<Candidate>][] {
    const controls = wave.controls.filter(({ name }) => !this.isAvoided(name));
    const same = controls.find(
      ({ isLatest, action }) => isLatest && action === own?.action && inputs.at(-1)?.gesture !== 'fill',
    );
    const others = controls.filter(
      (control) => control !== same && !(control.isLatest && control.action === 'enter' && own?.action === 'enter'),
    );
    const relationOf = (control: SeenControl): Relation | undefined => {
      if (control.action === 'type') {
        const later = alone.controls.find(({ id }) => id === control.id);
        return later && later.value !== control.value ? 'a field that the reply changes' : undefined;
      }
      const isBeside = control.kind === own?.kind || (control.group === same?.group && control.role === same.role);
      return isBeside ? 'a control beside it' : undefined;
    };
    const seconds = [...groupBy(others, ({ kind }) => kind).values()]
      .flatMap((like) => [...groupBy(like, variantOf).values()].slice(0, like.length > 6 ? 1 : undefined))
      // The first page of a pager is the one that was just left.
      .map((alike) => alike[alike[0]?.kind === own?.kind ? Math.min(1, alike.length - 1) : 0] as SeenControl)
      .map((control): [Input, Partial<Candidate>] => [
        inputOn(control, control.action === 'type' ? 'key' : 'use'),
        { control, relation: relationOf(control) },
      ])
      .sort(([, a], [, b]) => Number(!a.relation) - Number(!b.relation))
      .slice(0, MAX_SECONDS_IN_A_WAVE);
    if (same) {
      const relation = same.action === 'click' || same.action === 'enter' ? 'the same control' : 'a control beside it';
      seconds.unshift([inputOn(own as SeenControl, 'again'), { relation }]);
    }
    if (wave.canGoBack) seconds.push([BACK, { relation: wave.address === address ? 'a button that leaves' : 'back' }]);
    return seconds;
  }

  private relationOf({ relation, control, wave }: Candidate): Relation {
    if (relation || !control) return relation ?? 'no second input';
    const known = this.consequences.get(variantOf(control)) ?? this.consequences.get(control.kind);
    if (CLOSES.test(control.name) || (known?.leaves ?? control.href?.includes('/')))
      return control.href ? 'a link away' : 'a button that leaves';
    if (known?.endpoints.some((it) => wave.endpoints.some((other) => resourceOf(it) === resourceOf(other))))
      return 'a request for the same data';
    if (known?.endpoints.length) return known.changesTheServer ? 'a write' : 'a read';
    return control.action === 'type' ? 'another field' : 'another control';
  }
}
