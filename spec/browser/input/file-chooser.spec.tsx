import userEvent from '@testing-library/user-event';
import { check, simulate } from 'react-interleave';
import { failureOf } from '../../support';
import { expectScriptToFail, onOneTarget } from '../network/outcome';

const notes = (text = 'tea') => new File([text], 'notes.txt', { type: 'text/plain' });
const input = () => document.querySelector('input');

async function start(sim, html = '<input type="file" aria-label="File">') {
  await sim.run('build', () => (document.body.innerHTML = html));
  for (const type of ['click', 'input', 'change', 'cancel']) input().addEventListener(type, () => sim.log(type));
}

test("React's onChange gets a real FileList", () =>
  simulate(async (sim) => {
    const onChange = ({ target }) => sim.log(target.files instanceof FileList, target.files[0].name, target.value);
    await sim.render(
      <form>
        <input type="file" name="doc" onChange={onChange} />
      </form>,
    );
    await sim.upload(input(), notes());

    expect(sim.logs).toEqual(['true notes.txt C:\\fakepath\\notes.txt']);
    expect(new FormData(input().form).get('doc').size).toBe(3);
  }));

test.each([
  ['the input', '<input type="file">', 'input'],
  ['a hidden input', '<input type="file" hidden style="pointer-events: none">', 'input'],
  ['its label', '<label><b>Add</b><input type="file" hidden></label>', 'b'],
  [
    'a button that clicks it',
    '<button onclick="this.nextSibling.click()"></button><input type="file" hidden>',
    'button',
  ],
])('the chooser opens from %s', (_, html, selector) =>
  simulate(async (sim) => {
    await start(sim, html);
    await sim.upload(document.querySelector(selector), [notes()]);

    expect(sim.logs).toEqual(['click', 'input', 'change']);
  }),
);

test('the same file again is a cancel, unless the input has been emptied', () =>
  simulate(async (sim) => {
    await start(sim, '<form><input type="file"></form>');
    const lastEventOf = async (files) => sim.upload(input(), files).then(() => sim.logs.at(-1));

    expect([await lastEventOf(notes()), await lastEventOf(notes()), await lastEventOf([])]).toEqual([
      'change',
      'cancel',
      'cancel',
    ]);
    input().value = '';
    expect(await lastEventOf(notes())).toBe('change');
    input().form.reset();
    expect([await lastEventOf(notes()), await lastEventOf(notes('coffee'))]).toEqual(['change', 'change']);
  }));

test.each(['disabled', 'onclick="return false"'])('an input with %s gets no files', (attribute) =>
  simulate(async (sim) => {
    await start(sim, `<input type="file" ${attribute}>`);
    await sim.upload(input(), notes());

    expect(input().files).toHaveLength(0);
  }),
);

test.each([
  ['no chooser opens', '<input>', notes, 'no file chooser opened'],
  ['the input takes one file', '<input type="file">', () => [notes(), notes()], 'takes one file'],
  ['it gets no File', '<input type="file">', () => 'notes.txt', 'sim.upload needs a File'],
])('the step fails if %s', async (_, html, files, message) => {
  const error = await failureOf((sim) => start(sim, html).then(() => sim.upload(input(), files())));

  expect(error.message).toContain(message);
});

onOneTarget(() =>
  test.each([
    ['sim.upload', (sim, file) => sim.upload(input(), file)],
    ['userEvent.upload', (_, file) => userEvent.upload(input(), file)],
  ])("the report's script keeps the files of %s", async (_, upload) => {
    async function setUp(sim) {
      const save = sim.service('save', (name) => name);
      const show = (name) => (document.title = name);
      await sim.render(
        <input type="file" aria-label="File" onChange={({ target }) => save(target.files[0].name).then(show)} />,
      );
    }
    const verdict = () => expect(document.title).toBe('b.png');
    const { failure } = await check(async (sim) => {
      await setUp(sim);
      await upload(sim, new File(['x'.repeat(500_000)], 'a.txt'));
      await upload(sim, new File([Uint8Array.of(137, 80)], 'b.png', { type: 'image/png' }));
      await sim.settle();
      verdict();
    });

    expect(failure.script).toContain("[new File(['x'.repeat(500000)], 'a.txt'");
    expect(failure.script).toContain("[new File([new Uint8Array([137, 80])], 'b.png', { type: 'image/png'");
    await expectScriptToFail(failure, setUp, verdict);
  }),
);
