/**
 * Lets a scenario go on past a failed `expect`, and fails its test afterwards. Under `act` many of the
 * catalogue's assertions fail, and a trace that stopped there could not be compared with the browser's.
 */
export function deferAssertions(): void {
  let failures: unknown[] = [];
  const deferring = (subject: object): object =>
    new Proxy(subject, {
      get(target, key) {
        const member = Reflect.get(target, key);
        if (key === 'not') return deferring(member);
        if (typeof member !== 'function') return member;
        return (...args: unknown[]) => {
          try {
            return member(...args);
          } catch (error) {
            failures.push(error);
          }
        };
      },
    });
  const apply = (original: jest.Expect, _: unknown, [received]: unknown[]): object => deferring(original(received));
  Reflect.set(globalThis, 'expect', new Proxy(expect, { apply }));
  afterEach(() => {
    const found = failures;
    failures = [];
    if (found.length > 0) throw found[0];
  });
}
