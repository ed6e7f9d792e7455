/**
 * Everything that has changed what a run does since the first release, with the version that it came with. A token
 * names its version, and the run that replays it gets only the changes up to that one. So a stored token goes on giving
 * the run that it gave. `v1.` tokens are of version 1; `v2.` and `h1.` tokens are of version 2.
 *
 * Never renumber or remove an entry. A new entry takes the number after that of the last release.
 */
const CHANGES = {
  // Options that a search is offered.
  detours: 2,
  pauses: 2,
  'slow timers': 2,
  'status 500': 2,
  'moves inside an input': 2,
  'choices in a wait': 2,
  'paused render goes on': 2,
  'input before left tasks': 3,
  'chunks are joined': 3,
  'image before hydration': 3,
  // Behaviours.
  'lazy components load anew': 3,
  'IndexedDB on the loop': 3,
  'actors finish': 2,
  'user waits for a target': 2,
  'input event has data': 2,
  'ordered replies wait': 2,
  'HTTP as in a browser': 2,
  'MSW handlers start anew': 2,
  'trace holds field values': 3,
  'hunt needs a witness': 3,
  'timers keep their order': 3,
  'waits own their timers': 3,
  "mocks have the user's names": 3,
  'server actions keep their order': 3,
  'ids count on as in the plain run': 3,
  'MSW 3 sends its events': 3,
  'legacy fake timers are read': 3,
  'cookies as in a browser': 3,
  'network as the standards say': 3,
  'images as in a browser': 3,
  'input as in a browser': 3,
  'CSS layers and conditions': 3,
  'events keep their time': 3,
  'more of the platform': 3,
} as const;

export type VersionedChange = keyof typeof CHANGES;

export const LATEST_VERSION: number = Math.max(...Object.values(CHANGES));

/** What has no entry in the table was there in version 1. */
export const versionOf = (change: VersionedChange | undefined): number => (change ? CHANGES[change] : 1);

/** Tells one run which changes it has, and notes the oldest version that a token of that run can name. */
export class RunVersion {
  /** The version of the token that is being replayed. */
  limit = LATEST_VERSION;
  needed = 1;

  has(change: VersionedChange | undefined): boolean {
    return versionOf(change) <= this.limit;
  }

  /** As `has`, and also notes that this run needs the change. Call it only where the change makes a difference. */
  request(change: VersionedChange | undefined): boolean {
    if (this.has(change)) this.needed = Math.max(this.needed, versionOf(change));
    return this.has(change);
  }
}
