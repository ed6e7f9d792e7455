// What the reports of `hunt` and `upgrade` both need to list tests.

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Where a test is, such as `[web] src/cart.test.js:12`. */
export function placeOf({ file, line, project }: { file: string; line?: number; project?: string }): string {
  return `${project ? `[${project}] ` : ''}${file}${line ? `:${line}` : ''}`;
}

/** How many tests have each verdict, in the order of `verdicts`, such as `2 broken, 5 changed`. */
export function tallyVerdicts(verdicts: readonly string[], tests: readonly { verdict: string }[]): string {
  const counts = verdicts.flatMap((verdict) => {
    const { length } = tests.filter((test) => test.verdict === verdict);
    return length > 0 ? `${length} ${verdict}` : [];
  });
  return counts.join(', ') || 'none';
}

/** The facts that a page shows for a test, without those that have no text. */
export function knownFacts(facts: Record<string, string | undefined>): [name: string, text: string][] {
  return Object.entries(facts).filter((fact): fact is [string, string] => Boolean(fact[1]));
}
