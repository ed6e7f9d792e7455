import type { Variation } from '../../search/chooser';
import type { VersionedChange } from '../../search/versions';

export interface Detour {
  /** The same in every run that comes to it. A script names it in the option `detours`. */
  name: string;
  /** How it reads in a report's headline. */
  label: string;
  /** The timers or tasks that it reorders, if its name does not say. */
  subject?: string;
  /** What `vary` must hold for a search to take it. */
  needs: Variation[];
  /** What it holds back or brings forward, for the kinds that only some steps allow. */
  kind?: 'held' | 'late' | 'early';
  /** The id under which a task that is held back waits. */
  heldAs?: string;
  /** The change that brought it, if that came after the first detours. */
  since?: VersionedChange;
}

/** The places where a browser may leave its usual course. A run keeps to that course, unless it is told otherwise. */
export class Detours {
  decide: (detour: Detour) => boolean = () => false;
  private readonly counts = new Map<string, number>();

  /** Ask at the same places whoever drives the run, since a name that comes again is numbered. */
  take(
    name: string,
    label: string,
    needs: Variation | Variation[],
    more?: Pick<Detour, 'subject' | 'kind' | 'heldAs' | 'since'>,
  ): boolean {
    const count = (this.counts.get(name) ?? 0) + 1;
    this.counts.set(name, count);
    return this.decide({
      name: count > 1 ? `${name} (${count})` : name,
      label,
      needs: [needs].flat(),
      ...more,
      subject: `${name} ${more?.subject}`,
    });
  }
}
