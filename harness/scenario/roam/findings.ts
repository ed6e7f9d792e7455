import type { Host } from '../../browser/host';
import { placeOfSite } from '../../report/diagnosis/text';
import type { RoamFinding } from '../../report/roam/types';
import { endpointOf } from './calls';
import { Comparer, type PairComparison } from './comparison';
import { findingOf } from './describe';
import type { HastyPlan } from './plan';
import type { PlanPlayer } from './plan-player';
import { namesToAssertOn } from './regression-script';

/** A rank is made of these, so that the finding that a user can see goes first, then the shorter, then the earlier. */
const [INVISIBLE, PER_INPUT] = [1e12, 1e9];

/**
 * The line to change, and the line that asked, since a store's middleware makes the writes of every request in one line.
 * With no line of the app, the endpoint stands for them.
 */
export function causeKeyOf({ verdict, witness, hasty }: PairComparison): string {
  const ids = witness?.requests.slice(0, 1) ?? hasty.slowIds;
  const guilty = hasty.calls.find(({ id }) => ids.includes(id)) ?? hasty.calls[0];
  const [first, ...others] = witness?.sites ?? [];
  const endpoint = guilty && endpointOf(guilty);
  if (!witness || !first) return `${witness?.kind ?? verdict} ${hasty.error?.reason ?? endpoint}`;
  const asker = others.find(({ role }) => role === 'request' || role === 'timer');
  // A reply that clears three fields in three lines is one cause.
  if (witness.kind === 'lost update') return `lost update ${first.file} ${asker ? placeOfSite(asker) : endpoint}`;
  // So is one line that redirects, whichever request it follows.
  const isRedirect = !hasty.error && hasty.aroundSecond?.[1][0]?.text !== hasty.page[0]?.text;
  const places = new Set([first, ...(asker && !isRedirect ? [asker] : [])].map(placeOfSite));
  return [witness.kind === 'double submit' ? `${witness.kind} ${endpoint}` : verdict, ...places].join(' ');
}

/** Keeps one finding for each cause, with the fewest steps. */
export class Findings {
  private readonly best = new Map<string, RoamFinding>();
  private readonly comparer: Comparer;

  constructor(
    private readonly player: PlanPlayer,
    private readonly host: Host,
  ) {
    this.comparer = new Comparer(player);
  }

  get all(): RoamFinding[] {
    return [...this.best.values()];
  }

  /** Plays a pair, and keeps what it finds. `number` is its place among the pairs of all shards. False if it could not be played. */
  async examine(plan: HastyPlan, number: number, shrinks = true): Promise<boolean> {
    const first = await this.comparer.compare(plan);
    if (!first?.verdict) return first !== undefined;
    const inputs = plan.inputs.length + (plan.haste.second ? 1 : 0);
    const rank = (first.isVisible ? 0 : INVISIBLE) + inputs * PER_INPUT + number;
    const isBetter = (it: PairComparison): boolean =>
      rank < (this.best.get(causeKeyOf(it))?.rank ?? Number.POSITIVE_INFINITY);
    // Scrutiny can turn a race into a finding with another cause. Were it skipped then, shards would find what one process does not.
    const keepsItsCause = first.verdict === 'suspect' || first.witness?.isCertain;
    const found = keepsItsCause && !isBetter(first) ? undefined : await this.comparer.scrutinise(first);
    if (!found || !isBetter(found)) return true;
    const cause = causeKeyOf(found);
    const shortest = shrinks ? await this.shrink(found) : found.plan;
    const confirmed = await this.comparer.compare(shortest, namesToAssertOn(found.difference));
    const final = confirmed?.verdict && (await this.comparer.scrutinise(confirmed));
    if (final) this.best.set(cause, { ...findingOf(final, this.player.settings, this.host), cause, rank });
    return true;
  }

  /** Drops each input that the finding does not need, and then tries it with the replies in their order. */
  private async shrink(found: PairComparison): Promise<HastyPlan> {
    let { plan } = found;
    const attempt = async (simpler: HastyPlan): Promise<void> => {
      const comparison = await this.comparer.compare(simpler);
      const isAlike = (it?: PairComparison): it is PairComparison =>
        it?.verdict === found.verdict &&
        causeKeyOf(it as PairComparison) === causeKeyOf(found) &&
        it?.isVisible === found.isVisible;
      if (isAlike(comparison) && isAlike(await this.comparer.scrutinise(comparison))) plan = simpler;
    };
    for (let at = plan.inputs.length - 2; at >= 0; at--)
      await attempt({ ...plan, inputs: plan.inputs.toSpliced(at, 1) });
    if (plan.haste.isReordered && plan.haste.second)
      await attempt({ ...plan, haste: { ...plan.haste, isReordered: false } });
    return plan;
  }
}
