import { screen, simulate } from 'react-interleave';

test('dblClick counts its clicks, and the next click starts again', () =>
  simulate(async (sim) => {
    const note = (event) => sim.log(event.type, event.detail);
    await sim.render(<button onClick={note} onDoubleClick={note} />);
    await sim.dblClick(() => screen.getByRole('button'));
    await sim.click(screen.getByRole('button'));
    expect(sim.logs).toEqual(['click 1', 'click 2', 'dblclick 2', 'click 1']);
  }));

test('select chooses by value or text, and changes only what differs', () =>
  simulate(async (sim) => {
    const options = ['a', 'b', 'c'].map((value) => (
      <option key={value} value={value}>
        {value.toUpperCase()}
      </option>
    ));
    const note = ({ target }) =>
      sim.log([...target.options].filter((option) => option.selected).map((option) => option.value));
    await sim.render(
      <div>
        <select onChange={note}>{options}</select>
        <select multiple onChange={note}>
          {options}
        </select>
      </div>,
    );
    const single = screen.getByRole('combobox');
    await sim.select(single, 'b');
    await sim.select(single, 'B');
    await sim.select(screen.getByRole('listbox'), ['a', 'C']);
    expect(sim.logs).toEqual(['["b"]', '["a"]', '["a","c"]']);
    await expect(sim.select(single, 'z')).rejects.toThrow('has no option "z". Its options: "A", "B", "C".');
  }));

test("type knows user-event's key syntax, and lets go of held keys", () =>
  simulate(async (sim) => {
    await sim.render(<input defaultValue="x" onKeyUp={(event) => event.key === 'Shift' && sim.log('up')} />);
    const field = screen.getByRole('textbox');
    await sim.type(field, '{{a[[{b>3/}{Backspace}[KeyC]{Shift>}D');
    expect([field.value, sim.logs]).toEqual(['x{a[bbcD', ['up']]);
    await sim.keyboard('{Control>}a{/Control}z');
    await sim.type(field, '');
    expect(field.value).toBe('z');
    await expect(sim.keyboard('{oops')).rejects.toThrow('To type { or [, double it.');
  }));

test('keys meant for a disabled field go nowhere', () =>
  simulate(async (sim) => {
    await sim.render(
      <div onKeyDown={() => sim.log('key')}>
        <input autoFocus />
        <input disabled />
      </div>,
    );
    await sim.type(screen.getAllByRole('textbox')[1], 'a');
    expect(sim.logs).toEqual([]);
  }));

test('an element that the mouse cannot reach is refused, with the reason', () =>
  simulate(async (sim) => {
    await sim.render(
      <div style={{ pointerEvents: 'none' }}>
        <button />
      </div>,
    );
    const button = screen.getByRole('button');
    await expect(sim.click(button)).rejects.toThrow('pointer-events: none');
    await sim.unmount();
    await expect(sim.click(button)).rejects.toThrow('a <button> that is not on the page');
    await expect(sim.click(null)).rejects.toThrow('sim.click needs an element');
  }));
