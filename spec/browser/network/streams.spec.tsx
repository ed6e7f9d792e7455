import * as React from 'react';
import { check, screen, simulate } from 'react-interleave';
import { failureOf } from '../../support';
import { expectScriptToFail, onOneTarget, outcomeOf, streamOf } from './outcome';

async function read(url, onText, init?) {
  const reader = (await fetch(url, init)).body.pipeThrough(new TextDecoderStream()).getReader();
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) onText(chunk.value);
}

class Answer extends React.Component {
  state = { text: '' };
  ask = () => read('/chat', (chunk) => this.setState(({ text }) => ({ text: text + chunk })));
  render() {
    return (
      <div>
        <button onClick={this.ask}>Ask</button>
        <button onClick={() => this.setState({ text: '' })}>Clear</button>
        <output>{this.state.text}</output>
      </div>
    );
  }
}

const shown = () => screen.getByRole('status').textContent;

async function ask(sim) {
  sim.http(() => streamOf('a', 'b'));
  await sim.render(<Answer />);
  await sim.click(screen.getByText('Ask'));
}

test('each chunk is a move, which a script can make', () =>
  simulate(async (sim) => {
    await ask(sim);
    await sim.resolve('GET /chat headers');
    expect(sim.pending()).toEqual(['GET /chat#1 chunk#1', 'GET /chat#1 chunk#2', 'GET /chat#1 end']);
    await sim.resolve('GET /chat#1 chunk');
    expect(shown()).toBe('a');
    await sim.until(() => shown() === 'ab');
    expect(sim.pending()).toEqual(['GET /chat#1 end']);
  }));

test('a script that resolves the call gets the whole stream, chunk by chunk', () =>
  simulate(async (sim) => {
    await ask(sim);
    await sim.resolve('GET /chat');
    expect([sim.trace.commits.map(({ text }) => text.slice(8)), sim.pending()]).toEqual([['', 'a', 'ab'], []]);
  }));

test('an input comes between two chunks, and the report and its script say so', async () => {
  const verdict = () => expect(shown()).not.toBe('b');
  const { failure } = await check(async (sim) => {
    await ask(sim);
    await sim.click(screen.getByText('Clear'));
    await sim.settle();
    verdict();
  });
  expect(failure.report).toMatch(/before GET \/chat#1 chunk#2/);
  expect(failure.report).toMatch(/GET \/chat#1 chunk#1 came[^\n]*\n.*"a"/);
  function setUp(sim) {
    sim.http(() => streamOf('a', 'b'));
    return sim.render(<Answer />);
  }
  await expectScriptToFail(failure, setUp, verdict);
});

onOneTarget(() => {
  test.each(['fetch', 'XHR'])('two streams of two chunks interleave in 6 ways, over %s', async (client) => {
    function overXhr(url, onText) {
      const xhr = new XMLHttpRequest();
      xhr.onprogress = () => onText(xhr.responseText.at(-1));
      xhr.open('GET', url);
      xhr.send();
    }
    const orders = new Set();
    const result = await check(
      async (sim) => {
        sim.http(({ url }) => streamOf(...url.slice(-2)));
        let order = '';
        for (const url of ['/ab', '/12']) (client === 'XHR' ? overXhr : read)(url, (text) => (order += text));
        await sim.settle();
        orders.add(order);
      },
      { vary: ['replies'] },
    );
    expect([...orders].sort()).toEqual(['12ab', '1a2b', '1ab2', 'a12b', 'a1b2', 'ab12']);
    expect(result).toMatchObject({ runs: 70, exhausted: true });
  });
});

test.each([
  ['an abort', (controller) => controller.abort()],
  ['a cancel', (_, reader) => reader.cancel()],
])("%s reaches the handler's stream", (_, stop) =>
  simulate(async (sim) => {
    const cancel = jest.fn();
    sim.http(() => new Response(new ReadableStream({ pull: (stream) => stream.enqueue(Buffer.from('a')), cancel })));
    const controller = new AbortController();
    fetch('/endless', { signal: controller.signal }).then(async ({ body }) => {
      const reader = body.getReader();
      for (let count = 0; count < 100; count++) await reader.read();
      stop(controller, reader);
    });
    await sim.settle();
    expect([cancel.mock.calls.length, sim.pending()]).toEqual([1, []]);
  }),
);

test('a stream with no cancel of its own may go on after an abort', () =>
  simulate(async (sim) => {
    const start = (stream) => void setInterval(() => stream.enqueue(Buffer.from('a')), 100);
    sim.http(() => new Response(new ReadableStream({ start })));
    const controller = new AbortController();
    const aborted = read('/a', () => controller.abort(), { signal: controller.signal }).catch((error) => error);
    await sim.until(() => controller.signal.aborted);
    await sim.advance(500);
    expect([(await aborted).name, sim.errors, sim.pending()]).toEqual(['AbortError', [], []]);
  }));

test('one streamed Response can answer many calls, though one is aborted', () =>
  simulate(async (sim) => {
    const shared = streamOf('a', 'b');
    sim.http(() => shared);
    const controller = new AbortController();
    const aborted = read('/a', () => controller.abort(), { signal: controller.signal });
    expect((await outcomeOf(sim, aborted)).name).toBe('AbortError');
    expect(
      await outcomeOf(
        sim,
        fetch('/a').then((response) => response.text()),
      ),
    ).toBe('ab');
  }));

test('a search with faults cuts a stream short', async () => {
  const outcomes = new Set();
  await check(
    async (sim) => {
      sim.http(() => streamOf('a', 'b'));
      let text = '';
      const error = await outcomeOf(
        sim,
        read('/a', (chunk) => (text += chunk)),
      );
      outcomes.add(`${text}:${error?.name}`);
    },
    { vary: ['faults'] },
  );
  expect([...outcomes].sort()).toEqual([':TypeError', 'a:TypeError', 'ab:undefined']);
});

test('a stream of text is refused, with the remedy', async () => {
  const { message } = await failureOf(async (sim) => {
    sim.http(() => new Response(new ReadableStream({ start: (stream) => stream.enqueue('a') })));
    await outcomeOf(sim, fetch('/a'));
  });
  expect(message).toContain('The stream that answers GET /a#1 gave a string. Give it bytes, with a TextEncoder.');
});
