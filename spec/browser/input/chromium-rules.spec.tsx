import { screen, simulate } from 'react-interleave';

describe('touch, input methods and the tab', () => {
  test('two quick taps are a double click', () =>
    simulate(async (sim) => {
      await sim.render(
        <button type="button" onClick={({ detail }) => sim.log(detail)} onDoubleClick={() => sim.log('double')} />,
      );
      await sim.tap(screen.getByRole('button'));
      await sim.advance(60);
      await sim.tap(screen.getByRole('button'));
      expect(sim.logs).toEqual(['1', '2', 'double']);
    }));

  test('two slow taps are two clicks', () =>
    simulate(async (sim) => {
      await sim.render(<button type="button" onClick={({ detail }) => sim.log(detail)} />);
      await sim.tap(screen.getByRole('button'));
      await sim.advance(500);
      await sim.tap(screen.getByRole('button'));
      expect(sim.logs).toEqual(['1', '1']);
    }));

  test('a full-width digit becomes a digit in a number field', () =>
    simulate(async (sim) => {
      await sim.render(<input type="number" />);
      await sim.compose(screen.getByRole('spinbutton'), ['１']);
      expect(screen.getByRole('spinbutton').value).toBe('1');
    }));

  // React 19 resets a form after its action.
  test("a form's reset ends a composition, so that the next text starts another", () =>
    simulate(async (sim) => {
      await sim.render(
        <form>
          <input onCompositionStart={() => sim.log('start')} />
        </form>,
      );
      const field = screen.getByRole('textbox');
      await sim.compose(field, ['に'], { confirm: false });
      await sim.run('reset', () => field.form.reset());
      await sim.compose(field, ['にほ']);
      expect(sim.logs).toEqual(['start', 'start']);
    }));

  test('document.onvisibilitychange is called', () =>
    simulate(async (sim) => {
      document.onvisibilitychange = () => sim.log(document.visibilityState);
      await sim.hide();
      expect(sim.logs).toEqual(['hidden']);
    }));

  test('a page that is in front has the focus', () => simulate(async () => expect(document.hasFocus()).toBe(true)));

  test('a beacon can be sent as the tab is hidden', () =>
    simulate(async (sim) => {
      sim.http(async (request) => sim.log(request.method, await request.text()) ?? '');
      document.addEventListener('visibilitychange', () => sim.log(navigator.sendBeacon?.('/bye', 'x')));
      await sim.hide();
      await sim.settle();
      expect(sim.logs).toEqual(['true', 'POST x']);
    }));
});
