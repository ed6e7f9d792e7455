import * as React from 'react';
import { simulate, target } from 'react-interleave';

/** Runs `define` only on the targets where it applies, so that nothing is listed as skipped. */
export function from(major, define) {
  if (target.major >= major) define();
}

/** `from` for all the tests of a file, as Jest fails a file that has none. */
export function fileFrom(major, define) {
  if (target.major >= major) define();
  else test.skip(`needs React ${major}`, define);
}

/** The error that a run rejects with. */
export async function failureOf(scenario, options?) {
  try {
    await simulate(scenario, options);
  } catch (error) {
    return error;
  }
  throw new Error('The run passed, but it should have failed.');
}

/** Works on every target. */
export class Counter extends React.Component {
  state = { count: 0 };
  add = () => this.setState(({ count }) => ({ count: count + 1 }));
  render() {
    return <button onClick={this.add}>{this.state.count}</button>;
  }
}

export function expectNextRunToWork() {
  return simulate(
    async (sim) => {
      const view = await sim.render(<Counter />);
      await sim.click(view.getByRole('button'));
      expect(document.body.textContent).toBe('1');
      expect(sim.renders(Counter)).toBe(2);
    },
    { failOn: ['error', 'warning'] },
  );
}
