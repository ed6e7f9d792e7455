import { screen, simulate, target } from 'react-interleave';
import 'react-interleave/matchers';
import { Counter } from '../../support';

const Label = ({ text }) => <b>{text}</b>;

async function clickTwice(sim) {
  await sim.render(<Counter />);
  await sim.click(screen.getByRole('button'));
  await sim.click(screen.getByRole('button'));
}

function messageOf(assertion) {
  try {
    assertion();
  } catch (error) {
    return error.message;
  }
  throw new Error('The assertion passed, but it should have failed.');
}

test('they pass on a sim, and on its stored trace', async () => {
  const assertOn = (subject) => {
    expect(subject).toHaveRendered(Counter, 3);
    expect(subject).toHaveCommitted('Counter');
    expect(subject).not.toHaveRendered(Counter, 2);
    expect(subject).not.toHaveRendered(Label);
    expect(subject).toHaveCommittedTexts(['0', /1/g, '2']);
    expect(subject).not.toHaveCommittedTexts(['0', '1']);
  };
  const trace = await simulate(async (sim) => {
    await clickTwice(sim);
    assertOn(sim);
  });
  assertOn(JSON.parse(JSON.stringify(trace)));
});

test('a wrong count lists each render with its cause', () =>
  simulate(async (sim) => {
    await sim.render(<Label text="a" />);
    await sim.rerender(<Label text="b" />);
    await sim.rerender(<Label text="b" />);
    const when = target.concurrent ? 'after' : 'in';
    expect(messageOf(() => expect(sim).toHaveRendered(Label, 1)).split('\n')).toEqual([
      'Expected Label to have rendered once, but it rendered 3 times.',
      '',
      `  1. mount: at 0 ms, ${when} render <Label>`,
      `  2. parent (changed props: text): at 0 ms, ${when} rerender <Label>`,
      `  3. parent (same props): at 0 ms, ${when} rerender <Label>`,
    ]);
    expect(messageOf(() => expect(sim).not.toHaveCommitted(Label))).toContain('Expected Label not to have committed,');
    expect(messageOf(() => expect(sim).toHaveRendered('Lable'))).toContain('The components that rendered: Label.');
  }));

test("StrictMode's second call is a render and not a commit", () =>
  simulate(async (sim) => {
    await sim.render(<Counter />, { strict: true });
    expect(sim).toHaveRendered(Counter, target.major > 15 ? 2 : 1);
    expect(sim).toHaveCommitted(Counter, 1);
  }));

test.each([
  [['0', '2', '2'], /differ at commit 2.*\n {2}2\. "1" at 1 ms, in click .* <- expected "2"\n/s],
  [['0', '1'], /3\. "2" .* <- expected no more commits$/],
  [['0', '1', '2', /3/], /4\. no commit {2}<- expected \/3\/$/],
])('the texts %j fail at the first that differs', (texts, message) =>
  simulate(async (sim) => {
    await clickTwice(sim);
    expect(messageOf(() => expect(sim).toHaveCommittedTexts(texts))).toMatch(message);
  }),
);

test('a long list, and a long text, are cut to the part that differs', () =>
  simulate(async (sim) => {
    const texts = Array.from({ length: 80 }, (_, index) => `${'x'.repeat(200)}${index}`);
    await sim.render(<Label text={texts[0]} />);
    for (const text of texts.slice(1)) await sim.rerender(<Label text={text} />);
    const message = messageOf(() => expect(sim).toHaveCommittedTexts(texts.with(50, `${texts[50]}!`)));
    expect(message).toMatch(/… 35 earlier.*51\. "…x+50" .* <- expected "…x+50!".*… 15 more$/s);
  }));

test('misuse throws, also under not', () =>
  simulate((sim) => {
    expect(() => expect(Counter).not.toHaveRendered(1)).toThrow('toHaveRendered needs a sim or a trace');
    expect(() => expect(sim).not.toHaveRendered(<Counter />)).toThrow('a component or its name');
    expect(() => expect(sim).not.toHaveCommitted(Counter, '2')).toThrow('a whole number of times');
    expect(() => expect(sim).not.toHaveCommittedTexts('0')).toThrow('a list of strings');
  }));
