import { Component } from 'react';
import { type Sim, simulate, target } from 'react-interleave';
import { mount, shallow, withEnzyme } from 'react-interleave/enzyme';
import { testIf } from '../support';

const testWithEnzyme = testIf(target.major < 19, 'an enzyme adapter, and 19 has none');

class Timetable extends Component<object, { collapsed: boolean }> {
  override state = { collapsed: false };

  collapse() {
    this.setState({ collapsed: true });
  }

  override render() {
    return (
      <table>
        <tbody>
          <tr className={this.state.collapsed ? 'hidden' : 'shown'}>
            <td>08:15</td>
          </tr>
        </tbody>
      </table>
    );
  }
}

interface Wrapper {
  containsMatchingElement(element: object): boolean;
  instance(): Timetable;
  state(): unknown;
  update(): unknown;
}

const HIDDEN_ROW = (
  <tr className="hidden">
    <td>08:15</td>
  </tr>
);

/** Calls the method, then asks `reader` for the hidden row before and after `update()`, which renders nothing. */
async function seesHiddenRow(
  sim: Sim,
  root: Wrapper,
  reader: Pick<Wrapper, 'containsMatchingElement'> = root,
): Promise<boolean[]> {
  await sim.run('collapse()', () => root.instance().collapse());
  expect(sim.renders(Timetable)).toBe(2);
  const before = reader.containsMatchingElement(HIDDEN_ROW);
  expect(root.state()).toEqual({ collapsed: true });
  await sim.run('update()', () => root.update());
  expect(sim.renders(Timetable)).toBe(2);
  const after = reader.containsMatchingElement(HIDDEN_ROW);
  sim.log(`${before ? 'current' : 'stale'} before update(), ${after ? 'current' : 'stale'} after`);
  return [before, after];
}

// The adapter of that time knows React 16 only.
const isReact16 = target.major === 16;
const old = isReact16
  ? withEnzyme({ enzyme: '3.3.0', 'enzyme-adapter-react-16': '1.1.1', cheerio: '1.0.0-rc.3' })
  : { shallow };

// A wrapper holds a copy of the tree. Until 3.4, only a call that went through the wrapper took a new one.
testIf(isReact16, "React 16, for enzyme 3.3.0's adapter")(
  'enzyme-update/shallow-3.3.0: a shallow root is stale until update()',
  () =>
    simulate(async (sim) => {
      const wrapper = await old.shallow<Timetable>(sim, <Timetable />);
      expect(await seesHiddenRow(sim, wrapper)).toEqual([false, true]);
    }),
);

// Since 3.4, a shallow root takes a new copy at every read.
testWithEnzyme('enzyme-update/shallow: a shallow root is already current', () =>
  simulate(async (sim) => {
    const wrapper = await shallow<Timetable>(sim, <Timetable />);
    expect(await seesHiddenRow(sim, wrapper)).toEqual([true, true]);
  }),
);

// state() reads the instance, but containsMatchingElement starts from the copy.
testWithEnzyme('enzyme-update/mount: a mounted root is stale until update(), though state() is current', () =>
  simulate(async (sim) => {
    const wrapper = await mount<Timetable>(sim, <Timetable />);
    expect(await seesHiddenRow(sim, wrapper)).toEqual([false, true]);
  }),
);

// update() replaces the root's copy. A child keeps the nodes that it was found with.
testWithEnzyme('enzyme-update/child: a child that was found earlier stays stale', () =>
  simulate(async (sim) => {
    const wrapper = await mount<Timetable>(sim, <Timetable />);
    expect(await seesHiddenRow(sim, wrapper, wrapper.find('tbody'))).toEqual([false, false]);
    expect(wrapper.find('tbody').containsMatchingElement(HIDDEN_ROW)).toBe(true);
  }),
);
