import { Clock, verifyClock } from '../../../harness/browser/loop/clock';

const { version } = require('@sinonjs/fake-timers/package.json');

test.each(['timerHeap', 'timers'])('the self-test names the fake timers if they keep no %s', (field) => {
  const clock = new Clock();
  clock.fake = new Proxy(clock.fake, { get: (fake, key) => (key === field ? undefined : fake[key]) });

  expect(() => verifyClock(clock)).toThrow(`@sinonjs/fake-timers ${version}: its pending timers cannot be read`);
});
