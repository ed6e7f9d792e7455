import { screen, simulate } from 'react-interleave';
import { listControls, MAX_OF_A_KIND } from '../../../harness/browser/controls/controls';
import { nextKeyFor, nextOptionOf, textFor } from '../../../harness/browser/controls/values';
import { readElement } from '../../../harness/react/element-facts';

const controls = () => listControls(document, readElement);
const listed = () => controls().map(({ action, role, name }) => `${action} ${role} ${name}`);
const noop = () => {};
const on = (element, check) => simulate(async (sim) => check(sim, await sim.render(element)));

test('controls are found by their role and by their handlers', () =>
  on(
    <div>
      <a href="/home">Home</a>
      <button type="button">
        <i onClick={noop}>Save</i>
      </button>
      <span onClick={noop}>Row</span>
      <span>Text</span>
      <label>
        Size
        <select>
          <option>S</option>
        </select>
      </label>
      <input type="checkbox" aria-label="Done" />
      <input placeholder="Tag" defaultValue="a" onKeyDown={noop} />
    </div>,
    () =>
      expect(listed()).toEqual([
        'click link Home',
        'click button Save',
        'click span Row',
        'select select Size',
        'click checkbox Done',
        'type textbox Tag',
        'enter textbox Tag',
      ]),
  ));

test('what is hidden, disabled or outside the app is left out', () =>
  on(
    <div>
      <style>{'.closed { display: none } .closed.open { display: block }'}</style>
      <a href="https://example.com/">Elsewhere</a>
      <input readOnly />
      <fieldset disabled>
        <button type="button">Disabled</button>
      </fieldset>
      {[{ hidden: true }, { 'aria-hidden': true }, { className: 'closed' }, { className: 'closed open' }].map(
        (props) => (
          <p key={JSON.stringify(props)} {...props}>
            <button type="button">{Object.values(props).join()}</button>
          </p>
        ),
      )}
    </div>,
    () => expect(listed()).toEqual(['click button closed open']),
  ));

test('an open dialog leaves only its own controls, and its footer belongs to its form', () =>
  on(
    <div>
      <button type="button">Behind</button>
      <div role="dialog">
        <form>
          <input name="title" />
        </form>
        <button type="button">Create</button>
      </div>
    </div>,
    () => {
      expect(listed()).toEqual(['type textbox title', 'click button Create']);
      expect(controls().map(({ form }) => form.localName)).toEqual(['form', 'form']);
    },
  ));

const Row = () => (
  <li>
    <button type="button">Edit</button>
    <button type="button">Delete</button>
  </li>
);
const rows = (keys) => (
  <ul>
    {keys.map((key) => (
      <Row key={key} />
    ))}
  </ul>
);

test('like rows share a kind, and only a few of each are listed', () =>
  on(rows([...Array(100).keys()]), () => {
    expect(controls()).toHaveLength(2 * MAX_OF_A_KIND);
    expect(new Set(controls().map(({ kind }) => kind)).size).toBe(2);
    expect(new Set(controls().map(({ id }) => id)).size).toBe(2 * MAX_OF_A_KIND);
  }));

test('a control keeps its id when the row before it goes', () =>
  on(rows(['a', 'b']), async (sim) => {
    const ids = controls().map(({ id }) => id);
    await sim.rerender(rows(['b']));
    expect(controls().map(({ id }) => id)).toEqual(ids.slice(2));
  }));

test('made-up values pass the validation of their fields', () =>
  on(
    <form>
      {['email', 'url', 'date', 'time', 'datetime-local'].map((type) => (
        <input key={type} type={type} required />
      ))}
      <input type="number" min="18" required />
      <input minLength={12} required />
      <input maxLength={3} required />
      <input aria-label="E-mail" pattern=".+@.+" required />
    </form>,
    async (sim) => {
      for (const { element } of controls()) await sim.type(element, textFor(element));
      expect(controls().filter(({ element }) => !(element as HTMLInputElement).validity.valid)).toEqual([]);
    },
  ));

test('a given value goes before a made-up one, and is typed as it stands', () =>
  on(<input aria-label="Code *" inputMode="numeric" />, async (sim) => {
    const field = screen.getByRole<HTMLInputElement>('textbox');
    await sim.type(field, textFor(field, { code: '{7}[' }) + nextKeyFor(field));
    expect(field.value).toBe('{7}[1');
  }));

test('the next option is neither blank nor disabled', () =>
  on(
    <select defaultValue="c">
      <option value="">Choose</option>
      <option disabled>a</option>
      <option>b</option>
      <option>c</option>
    </select>,
    () => expect(nextOptionOf(screen.getByRole('combobox')).value).toBe('b'),
  ));
