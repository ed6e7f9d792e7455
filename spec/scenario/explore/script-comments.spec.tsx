import { check, screen } from 'react-interleave';

test('a long wait in a script names the timer that it waits for, without the word anonymous', async () => {
  const { failure } = await check(async (sim) => {
    let isLate = false;
    const start = () => void setTimeout(() => (isLate = true), 4000);
    await sim.render(<button onClick={start}>Save</button>);
    await sim.click(screen.getByRole('button'));
    await sim.click(screen.getByRole('button'));
    expect(isLate).toBe(false);
  });
  expect(failure.script).toContain('// until setTimeout(…, 4000)');
});
