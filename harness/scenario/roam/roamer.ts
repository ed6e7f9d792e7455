import type { Host } from '../../browser/host';
import { completeResult } from '../../report/roam/merge';
import type { RoamResult } from '../../report/roam/types';
import { changesTheServer, endpointOf, shapeOf } from './calls';
import { StartsDiffer } from './comparison';
import { Coverage } from './coverage';
import { type Consequence, Crawl, type CrawlStep, variantOf } from './crawl';
import { isSamePage, lastingLines } from './difference';
import { Findings } from './findings';
import { LEAK_REMEDY, loadFirstPage, whereLinesPart } from './first-load';
import { isAvoided } from './options';
import { type Pair, Pairs } from './pairs';
import type { PlanPlayer, PlayedPlan } from './plan-player';

/** A pair is a hasty run and its patient twin. */
const RUNS_OF_A_PAIR = 2;

/**
 * Crawls the app and plays pairs, in one order of rank. That order depends only on what the crawl sees, and never on
 * what a pair finds or on the budget. So every shard works out the same order by itself, and a larger budget only adds runs.
 */
export class Roamer {
  private readonly consequences = new Map<string, Consequence>();
  private readonly crawl: Crawl;
  private readonly pairs: Pairs;
  private readonly coverage: Coverage;
  private readonly findings: Findings;
  private crawlRuns = 0;
  /** The pairs that all shards have begun, and those that this one has played. */
  private pairsBegun = 0;
  private pairsPlayed = 0;

  constructor(
    private readonly player: PlanPlayer,
    host: Host,
  ) {
    const avoids = (name: string): boolean => isAvoided(name, player.settings.avoid);
    this.crawl = new Crawl(avoids);
    this.pairs = new Pairs(this.consequences, avoids);
    this.coverage = new Coverage(player.settings);
    this.findings = new Findings(player, host);
  }

  get result(): RoamResult {
    const { coverage, crawl, crawlRuns, pairsPlayed } = this;
    return completeResult({
      runs: crawlRuns + pairsPlayed * RUNS_OF_A_PAIR,
      crawlRuns,
      findings: this.findings.all,
      errors: [...coverage.errors],
      ...(coverage.recording && { recording: coverage.recording }),
      notices: coverage.notices(crawl.left === 0),
      reached: {
        ...{ addresses: coverage.addresses.size, controls: crawlRuns - 1, controlsLeft: crawl.left },
        ...{ writes: coverage.writes.size, pairsPlayed, pairsLeft: this.pairs.left },
      },
    });
  }

  /** `afterStep` is called after the first load, each step of the crawl and each pair of this shard. */
  async roam(isOutOfTime: () => boolean, afterStep: () => void): Promise<void> {
    const { played, lost } = await loadFirstPage(this.player);
    if (lost.length > 0)
      this.coverage.add(`Only the first load asked for ${lost.join(', ')}, so a cache may hide races. ${LEAK_REMEDY}`);
    this.learn(undefined, played);
    afterStep();
    while (!isOutOfTime()) {
      const [step, best] = [this.crawl.next, this.pairs.next];
      const pair = best && best.rank < (step?.rank ?? Number.POSITIVE_INFINITY) ? best.pair : undefined;
      const left = this.player.settings.maxRuns - this.crawlRuns - this.pairsBegun * RUNS_OF_A_PAIR;
      if (left < (pair ? RUNS_OF_A_PAIR : 1) || !(pair ?? step)) return;
      if (pair && !this.beginPair(pair)) continue;
      await (pair ? this.playPair(pair) : this.playStep(step as CrawlStep));
      afterStep();
    }
  }

  /** False if the pair is another shard's. */
  private beginPair(pair: Pair): boolean {
    const { index, count } = this.player.settings.shard;
    this.pairs.begin(pair);
    return (++this.pairsBegun - index) % count === 0;
  }

  private async playPair({ plan }: Pair): Promise<void> {
    try {
      await this.findings.examine(plan, this.pairsBegun);
    } catch (error) {
      if (!(error instanceof StartsDiffer)) throw error;
      this.coverage.noteLeak(
        `Some pairs could not be judged: after the same inputs, ${whereLinesPart(error.pages)}. ${LEAK_REMEDY}`,
      );
    }
    this.pairsPlayed++;
  }

  private async playStep(step: CrawlStep): Promise<void> {
    this.crawl.begin(step);
    this.learn(step, await this.player.play({ inputs: step.inputs }));
  }

  private learn(step: CrawlStep | undefined, played: PlayedPlan): void {
    this.crawlRuns++;
    this.coverage.note(step, played);
    if (played.error || played.isCutShort || played.hasLeft) return;
    const { calls, page, before, controls, waves } = played;
    const address = before?.[0]?.text ?? page[0]?.text ?? '';
    const didNothing = calls.length === 0 && isSamePage(before, page);
    this.crawl.note(step, played, didNothing);
    this.pairs.add({
      inputs: step?.inputs ?? [],
      control: step?.control,
      address,
      isSignedOut: step?.isSignedOut ?? false,
      alone: { calls, controls, waves },
    });
    if (!step || didNothing) return;
    const [earlier, now] = [[...lastingLines(before ?? [])], lastingLines(page)];
    const gone = earlier.filter((line) => !now.has(line));
    const consequence = {
      endpoints: calls.map(endpointOf),
      changesTheServer: calls.some(changesTheServer),
      leaves: shapeOf(address) !== shapeOf(page[0]?.text ?? '') || gone.length > earlier.length / 2,
    };
    for (const key of [variantOf(step.control), step.control.kind]) this.consequences.set(key, consequence);
  }
}
