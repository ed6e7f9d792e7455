import { InterleaveError } from '../trace/interleave-error';
import type { Option } from './chooser';
import { keysOf, type Picker } from './schedule';
import { fingerprintOf, type Turn } from './token';

/** Picks the options that a token names. It throws where the scenario no longer offers the options that it did. */
export class Replay {
  private turn = 0;
  private choices = 0;
  private since: { options: Option[] }[] = [];

  constructor(private readonly turns: Turn[]) {}

  readonly pick: Picker = (options) => {
    const next = this.turns[this.turn];
    if (!next || options.length < 2) return 0;
    this.choices++;
    this.since.push({ options });
    if (this.since.length <= next.after) return 0;
    if (fingerprintOf(this.since) !== next.fingerprint || !options[next.taken]) {
      throw this.misfit(`at or before choice ${this.choices}, where the options now are ${keysOf(options)}`);
    }
    this.turn++;
    this.since = [];
    return next.taken;
  };

  /** The error for a run that ended with turns left. */
  get unfinished(): InterleaveError | undefined {
    const left = this.turns.length - this.turn;
    return left > 0
      ? this.misfit(`after choice ${this.choices}: the run ended with ${left} of its reorderings still to come`)
      : undefined;
  }

  private misfit(where: string): InterleaveError {
    return new InterleaveError(
      `The token no longer fits the scenario. It diverged ${where}. The scenario, the app or the version of React has ` +
        'changed; run explore without the token. INTERLEAVE_REPLAY applies to every test, so select one with -t.',
    );
  }
}
