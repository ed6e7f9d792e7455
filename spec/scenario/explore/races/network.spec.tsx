// The catalogue's bugs of sockets, streams and failing networks, found from scripts that name no order.
import { Component, useEffect, useRef, useState } from 'react';
import { check, screen } from 'react-interleave';
import { streamOf } from '../../../browser/network/outcome';
import { from } from '../../../support';

const button = (name) => () => screen.getByRole('button', { name });
const shown = () => screen.getByRole('status').textContent;

/** The broken app must fail by showing `wrong`, and the fixed one must pass. */
function race(id, wrong, scenario, options?) {
  test(`${id} is found, and its fix passes`, async () => {
    const { failure } = await check((sim) => scenario(sim, false), options);
    expect([failure.error.matcherResult.actual, failure.report]).toEqual([wrong, expect.stringMatching(/^Race found/)]);
    expect((await check((sim) => scenario(sim, true), { maxRuns: 15, ...options })).failure?.report).toBeUndefined();
  });
}

class Save extends Component {
  state = { text: 'idle' };
  save = () => {
    this.setState({ text: 'saving' });
    this.props.ends(fetch('/save'), () => this.setState({ text: 'over' }));
  };
  render() {
    return (
      <div>
        <button onClick={this.save}>Save</button>
        <output>{this.state.text}</output>
      </div>
    );
  }
}

race(
  'a status of 500 that leaves the spinner',
  'saving',
  async (sim, fixed) => {
    sim.http(() => 'ok');
    await sim.render(<Save ends={(reply, end) => reply.then(({ ok }) => (ok || fixed) && end(), end)} />);
    await sim.click(button('Save'));
    await sim.settle();
    expect(shown()).toBe('over');
  },
  { vary: ['replies', 'faults'] },
);

race('offline-during-save', 'saving', async (sim, fixed) => {
  sim.http(() => 'ok');
  await sim.render(<Save ends={(reply, end) => reply.then(end, () => fixed && end())} />);
  await sim.click(button('Save'));
  await sim.offline();
  await sim.online();
  await sim.settle();
  expect(shown()).toBe('over');
});

from(16, () => {
  for (const kind of ['WebSocket', 'EventSource']) {
    race(`history-overwrites-push, over ${kind},`, 'old', async (sim, fixed) => {
      sim.socket('/room', (peer) => peer.send('new'));
      const loadHistory = sim.service('history', () => ['old']);
      function Chat() {
        const [lines, setLines] = useState([]);
        useEffect(() => {
          const socket = new globalThis[kind]('/room');
          socket.onmessage = ({ data }) => setLines((earlier) => [...earlier, data]);
          loadHistory().then((history) => setLines((pushed) => (fixed ? [...history, ...pushed] : history)));
          return () => socket.close();
        }, []);
        return <output>{lines.join()}</output>;
      }
      await sim.render(<Chat />);
      await sim.settle();
      expect(shown()).toBe('old,new');
    });
  }

  race('two messages in one render', 'b', async (sim, fixed) => {
    sim.socket('/room', (peer) => ['a', 'b'].map((text) => peer.send(text)));
    function Chat() {
      const [text, setText] = useState('');
      const [socket] = useState(() => new WebSocket('/room'));
      useEffect(() => {
        socket.onmessage = ({ data }) => setText(fixed ? (earlier) => earlier + data : text + data);
      });
      return <output>{text}</output>;
    }
    await sim.render(<Chat />);
    await sim.advance(50);
    await sim.settle();
    expect(shown()).toBe('ab');
  });

  race('stream-outlives-question', 'mixed', async (sim, fixed) => {
    sim.http(({ url }) => streamOf(`${url.at(-1)}1`, `${url.at(-1)}2`));
    function Assistant() {
      const [answer, setAnswer] = useState('');
      const latest = useRef();
      const ask = (topic) => async () => {
        latest.current = topic;
        setAnswer('');
        const { body } = await fetch(`/${topic}`);
        if (latest.current !== topic) return;
        for await (const word of body.pipeThrough(new TextDecoderStream())) {
          if (fixed && latest.current !== topic) return;
          setAnswer((earlier) => earlier + word);
        }
      };
      return (
        <div>
          <button onClick={ask('a')}>a</button>
          <button onClick={ask('b')}>b</button>
          <output>{answer}</output>
        </div>
      );
    }
    await sim.render(<Assistant />);
    await sim.click(button('a'));
    await sim.click(button('b'));
    await sim.settle();
    expect(shown() === 'b1b2' ? 'clean' : 'mixed').toBe('clean');
  });
});
