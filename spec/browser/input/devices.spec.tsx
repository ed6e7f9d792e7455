import { screen, simulate } from 'react-interleave';
import { failureOf } from '../../support';

test('a tap sends touch events, then mouse events', () =>
  simulate(async (sim) => {
    await sim.render(<button>Go</button>);
    const types = ['pointerdown', 'touchstart', 'pointerup', 'touchend', 'mousedown', 'mouseup', 'click'];
    for (const type of types) screen.getByRole('button').addEventListener(type, () => sim.log(type));
    await sim.tap(screen.getByRole('button'));
    expect(sim.logs).toEqual(types);
  }));

test('a composition that is left open goes on in the next call', () =>
  simulate(async (sim) => {
    await sim.render(<input onCompositionEnd={({ data }) => sim.log(data)} />);
    const field = screen.getByRole('textbox');
    await sim.compose(field, ['に'], { confirm: false });
    await sim.compose(field, ['にほ'], { confirm: false });
    expect([field.value, sim.logs]).toEqual(['にほ', []]);
    await sim.compose(field, []);
    await sim.compose(field, ['ん']);
    expect([field.value, sim.logs]).toEqual(['にほん', ['にほ', 'ん']]);
  }));

test('a disabled field takes no composition, and neither does the field that had the focus', () =>
  simulate(async (sim) => {
    await sim.render(
      <p>
        <input autoFocus />
        <input disabled />
      </p>,
    );
    const fields = screen.getAllByRole('textbox');
    await sim.compose(fields[1], ['に', 'にほ']);
    expect(fields.map(({ value }) => value)).toEqual(['', '']);
  }));

test('a text that a move of the focus has confirmed is not entered again', () =>
  simulate(async (sim) => {
    await sim.render(
      <p>
        <input onKeyUp={({ target }) => target.nextSibling.focus()} />
        <input />
      </p>,
    );
    const fields = screen.getAllByRole('textbox');
    await sim.compose(fields[0], ['に']);
    expect(fields.map(({ value }) => value)).toEqual(['に', '']);
  }));

test.each([['日本'], [[]], [['']], [[1]]])('compose refuses the texts %j', async (texts) => {
  const error = await failureOf((sim) => sim.compose(document.body, texts));
  expect(error.message).toContain('sim.compose needs the texts that the input method shows');
});
