import * as React from 'react';
import { target } from 'react-interleave';
import { Counter, expectNextRunToWork, failureOf, from } from '../support';

const { assertInternals, currentReact } = require('../../dist/harness/react/modules');

test('internals of another shape are refused with the version of React', () => {
  expect(() => assertInternals({ dispatcher: null }, { version: '20.1.0' })).toThrow('does not work with react 20.1.0');
  expect(() => assertInternals(undefined, { version: '20.1.0' })).toThrow('does not work with react 20.1.0');
});

test('a react-dom that does not register with the DevTools hook is refused', async () => {
  const { renderers } = globalThis.__REACT_DEVTOOLS_GLOBAL_HOOK__;
  const registered = [...renderers];
  renderers.clear();
  const { message } = await failureOf((sim) => sim.render(<Counter />));
  for (const [id, renderer] of registered) renderers.set(id, renderer);

  expect(message).toContain(`does not work with react-dom ${target.version}`);
  await expectNextRunToWork();
});

from(16, () => {
  test('a dispatcher that no longer shows renders fails the run, where it would count none', async () => {
    const { internals } = currentReact();
    const [slot, key] = target.major >= 19 ? [internals, 'H'] : [internals.ReactCurrentDispatcher, 'current'];
    const Stateful = () => <p>{React.useState('text')[0]}</p>;
    const { message } = await failureOf((sim) => {
      Object.defineProperty(slot, key, { value: slot[key], writable: true, configurable: true });
      return sim.render(<Stateful />);
    });

    expect(message).toContain(`does not work with react ${target.version}`);
    await expectNextRunToWork();
  });
});
