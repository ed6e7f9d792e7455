import { screen } from '@testing-library/dom';

export const click = (name) => ({ find: () => screen.getByRole('button', { name }) });
export const type = (text, name?) => ({ find: () => screen.getByRole('textbox', { name }), text });
export const shown = () => screen.getByRole('status').textContent;

/**
 * A script is `{ app(service), inputs, verify() }`. It names no order, and holds nothing of this
 * tool's, so that the benchmark can play it under another too.
 */
export const scenarioOf =
  ({ app, inputs, verify }) =>
  async (sim) => {
    await sim.render(app(sim.service));
    for (const { find, text } of inputs) await (text ? sim.type(find, text) : sim.click(find));
    await sim.settle();
    verify();
  };
