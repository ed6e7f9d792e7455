import { Component } from 'react';
import { screen, simulate } from 'react-interleave';

const shown = () => screen.getAllByRole('status').map(({ textContent }) => textContent);

// The socket and the request race. A reply that replaces the list loses whatever was pushed before it.
test('history-overwrites-push: a slow history replaces a message that a socket has pushed, unless it is merged', () =>
  simulate(async (sim) => {
    sim.socket('wss://chat.test/room', (peer) => peer.send('new'));
    const loadHistory = sim.service('history', () => ['old']);

    class Chat extends Component<{ merges: boolean }, { lines: string[] }> {
      override state = { lines: [] as string[] };
      socket = new WebSocket('wss://chat.test/room');

      override async componentDidMount() {
        this.socket.onmessage = ({ data }) => this.setState(({ lines }) => ({ lines: [...lines, data] }));
        const history = await loadHistory();
        this.setState(({ lines }) => ({ lines: this.props.merges ? [...history, ...lines] : history }));
      }

      override componentWillUnmount() {
        this.socket.close();
      }

      override render() {
        return <output>{this.state.lines.join()}</output>;
      }
    }
    await sim.render(
      <div>
        <Chat merges={false} />
        <Chat merges />
      </div>,
    );

    for (const name of ['socket', 'socket', 'socket message', 'socket message']) await sim.resolve(name);
    expect(shown()).toEqual(['new', 'new']);
    await sim.settle();

    expect(shown()).toEqual(['old', 'old,new']);
    expect(sim.renders(Chat)).toBe(6);
    expect(sim.warnings).toEqual([]);
  }));

// The browser connects an EventSource again by itself, and the server then starts from the id that it is given.
test('events-repeat-on-reconnect: after a lost connection a feed repeats its events, unless they have ids', () =>
  simulate(async (sim) => {
    sim.socket(/\/feed/, (peer) => {
      const hasIds = peer.url.endsWith('?ids');
      if (peer.lastEventId !== '1') peer.send('sold', hasIds ? { id: 1 } : {});
    });

    class Feed extends Component<{ url: string }, { events: string[] }> {
      override state = { events: [] as string[] };
      source = new EventSource(this.props.url);

      override componentDidMount() {
        this.source.onmessage = ({ data }) => this.setState(({ events }) => ({ events: [...events, data] }));
      }

      override componentWillUnmount() {
        this.source.close();
      }

      override render() {
        return <output>{this.state.events.join()}</output>;
      }
    }
    await sim.render(
      <div>
        <Feed url="/feed" />
        <Feed url="/feed?ids" />
      </div>,
    );
    await sim.settle();

    await sim.offline();
    await sim.online();
    await sim.settle();

    expect(shown()).toEqual(['sold,sold', 'sold']);
    expect(sim.renders(Feed)).toBe(5);
    expect(sim.warnings).toEqual([]);
  }));
