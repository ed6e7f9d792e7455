import { readFileSync } from 'node:fs';
import { check, screen } from 'react-interleave';

export const button = (name) => () => screen.getByRole('button', { name });
export const field = () => screen.getByRole('textbox');

export async function shows(sim, text) {
  await sim.settle();
  expect(document.querySelector('output').textContent).toBe(text);
}

/** A test that the scenario fails for this kind of race, at a line that ends in the comment `blame: NAME`. */
export function diagnosed(name, kind, scenario, options?) {
  test(`${name}: ${kind}`, async () => {
    const { failure } = await check(scenario, options);
    const { diagnosis, report } = failure;
    expect(diagnosis.kind).toBe(kind);
    const [{ file, line }] = diagnosis.sites;
    expect(readFileSync(file, 'utf8').split('\n')[line - 1]).toContain(`// blame: ${name}`);
    expect(report).toContain(`${file}:${line}`);
    expect(report).toContain(`// blame: ${name}`);
  });
}
