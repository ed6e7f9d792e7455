import type { Variation } from '../../search/chooser';

export interface Detour {
  /** The same in every run that comes to it. A script names it in the option `detours`. */
  name: string;
  /** How it reads in a report's headline. */
  label: string;
  /** What `vary` must hold for a search to take it. */
  needs: Variation[];
  /** What it holds back or brings forward, for the kinds that only some steps allow. */
  kind?: 'held' | 'late' | 'early';
  /** The id under which a task that is held back waits. */
  heldAs?: string;
}

/** The places where a browser may leave its usual course. A run keeps to that course, unless it is told otherwise. */
export class Detours {
  decide: (detour: Detour) => boolean = () => false;
  /** Whether a token of version 1 is being replayed. */
  keepsToVersion1 = false;
  needsVersion2 = false;
  private readonly counts = new Map<string, number>();

  /** Ask at the same places whoever drives the run, since a name that comes again is numbered. */
  take(name: string, label: string, needs: Variation | Variation[], more?: Pick<Detour, 'kind' | 'heldAs'>): boolean {
    const count = (this.counts.get(name) ?? 0) + 1;
    this.counts.set(name, count);
    return this.decide({ name: count > 1 ? `${name} (${count})` : name, label, needs: [needs].flat(), ...more });
  }

  /** Guards whatever would change the run that a token of version 1 gave. */
  useVersion2(): boolean {
    this.needsVersion2 = !this.keepsToVersion1;
    return this.needsVersion2;
  }
}
