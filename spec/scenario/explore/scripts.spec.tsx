import userEvent from '@testing-library/user-event';
import * as React from 'react';
import { check, screen, simulate } from 'react-interleave';
import { failureOf } from '../../support';
import { typeahead } from './apps';

const AsyncFunction = (async () => {}).constructor;
const paste = ({ script }, sim) => new AsyncFunction('sim', 'screen', script)(sim, screen);
const save = () => screen.getByRole('button', { name: 'Save' });

/** Saves the rate that it has looked up. `fix` says what the button does until the rate has come. */
class Form extends React.Component {
  state = { rate: '', saved: 'nothing' };
  componentDidMount() {
    this.props.lookUp().then((rate) => this.setState({ rate }));
  }
  render() {
    const { rate, saved } = this.state;
    const fix = rate ? undefined : this.props.fix;
    return (
      <div>
        {fix !== 'hidden' && (
          <button disabled={fix === 'disabled'} onClick={() => this.setState({ saved: rate })}>
            {fix === 'renamed' ? 'Wait' : 'Save'}
          </button>
        )}
        <output>{saved}</output>
      </div>
    );
  }
}

const SOURCES = {
  reply: (sim) => sim.service('rate', () => '19%'),
  timer: () => () => new Promise((resolve) => setTimeout(resolve, 300, '19%')),
};

const form =
  (steps, fix?, source = 'reply') =>
  async (sim) => {
    await sim.render(<Form lookUp={SOURCES[source](sim)} fix={fix} />);
    await steps(sim);
    expect(screen.getByRole('status').textContent).toBe('19%');
  };

test.each(Object.keys(SOURCES))(
  'the script of a click before a %s fails on the bug, and passes on each fix',
  async (source) => {
    const { failure } = await check(form((sim) => sim.click(save).then(sim.settle), undefined, source));
    const pasted = (fix?) => form((sim) => paste(failure, sim), fix, source);
    expect((await failureOf(pasted(), failure.scriptOptions)).matcherResult.actual).toBe('');
    for (const fix of ['disabled', 'hidden', 'renamed']) await simulate(pasted(fix), failure.scriptOptions);
  },
);

test('a lenient input waits inside sim.manual too', () =>
  simulate(
    form((sim) => {
      sim.lenient();
      return sim.manual(() => sim.click(save));
    }, 'disabled'),
  ));

test.each([
  ['sim.click', (sim) => sim.click(save)],
  ['a click', () => userEvent.click(save())],
])('a failure after %s on a disabled control says so', async (name, click) => {
  const { message } = await failureOf(form((sim) => click(sim).then(sim.settle), 'disabled'));
  expect(message).toContain(`${name} was made on "Save" while that was disabled, so it did nothing.`);
});

test('a failure after a click on an enabled control does not speak of a disabled one', async () => {
  expect((await failureOf(form((sim) => sim.click(save)))).message).not.toContain('disabled');
});

test("a cache's timer of five minutes leaves no wait of a minute in the script", async () => {
  const { failure } = await check((sim) => {
    setTimeout(function collect() {}, 300_000);
    return typeahead('ab')(sim);
  });
  expect(failure.script).toMatch(/resolve\('search#1'\);\nawait sim\.settle\(\);$/);
});
