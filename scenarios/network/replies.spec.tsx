import { Component } from 'react';
import { screen, simulate } from 'react-interleave';

const shown = () => screen.getAllByRole('status').map(({ textContent }) => textContent);
const button = (name: string) => screen.getByRole('button', { name });

// The headers come long before the last chunk, so a check that is made once, after fetch, guards only the start.
test('stream-outlives-question: an old answer streams into the new one, unless each chunk is checked', () =>
  simulate(async (sim) => {
    sim.http(({ url }) => {
      const words = [1, 2].map((count) => new TextEncoder().encode(`${url.at(-1)}${count}`));
      const pull = (stream: ReadableStreamDefaultController) =>
        words.length > 0 ? stream.enqueue(words.shift()) : stream.close();
      return new Response(new ReadableStream({ pull }));
    });

    class Assistant extends Component<object, { checkedOnce: string; checkedEach: string }> {
      override state = { checkedOnce: '', checkedEach: '' };
      latest = '';

      ask = (topic: string) => async () => {
        this.latest = topic;
        this.setState({ checkedOnce: '', checkedEach: '' });
        const { body } = await fetch(`/${topic}`);
        if (!body || this.latest !== topic) return;
        const reader = body.pipeThrough(new TextDecoderStream()).getReader();
        for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
          const [word, isLatest] = [chunk.value, this.latest === topic];
          this.setState(({ checkedOnce, checkedEach }) => ({
            checkedOnce: checkedOnce + word,
            checkedEach: isLatest ? checkedEach + word : checkedEach,
          }));
        }
      };

      override render() {
        return (
          <div>
            {['a', 'b'].map((topic) => (
              <button key={topic} type="button" onClick={this.ask(topic)}>
                {topic}
              </button>
            ))}
            <output>{this.state.checkedOnce}</output>
            <output>{this.state.checkedEach}</output>
          </div>
        );
      }
    }
    await sim.render(<Assistant />);

    await sim.click(button('a'));
    await sim.resolve('GET /a headers');
    await sim.resolve('GET /a#1 chunk');
    await sim.click(button('b'));
    await sim.settle();

    expect(shown()).toEqual(['a2b1b2', 'b1b2']);
    expect(sim.renders(Assistant)).toBe(7);
    expect(sim.warnings).toEqual([]);
  }));

/** Shows what became of a save twice: as an app that overlooks one way to fail does, and as one that does not. */
class Save extends Component<{ overlooks: 'status' | 'rejection' }, { careless: string; careful: string }> {
  override state = { careless: 'idle', careful: 'idle' };

  save = async () => {
    this.setState({ careless: 'saving', careful: 'saving' });
    const { overlooks } = this.props;
    try {
      const careful = (await fetch('/note', { method: 'PUT' })).ok ? 'saved' : 'failed';
      this.setState({ careless: overlooks === 'status' ? 'saved' : careful, careful });
    } catch {
      this.setState({ careless: overlooks === 'rejection' ? 'saving' : 'failed', careful: 'failed' });
    }
  };

  override render() {
    return (
      <div>
        <button type="button" onClick={this.save}>
          Save
        </button>
        <output>{this.state.careless}</output>
        <output>{this.state.careful}</output>
      </div>
    );
  }
}

// fetch rejects only for a lost connection. Any status resolves it.
test('status-500-reads-as-saved: a server error counts as success, unless the app reads the status', () =>
  simulate(async (sim) => {
    sim.http(() => 'ok');
    await sim.render(<Save overlooks="status" />);

    await sim.click(button('Save'));
    await sim.resolve('PUT /note', new Response(null, { status: 500 }));

    expect(shown()).toEqual(['saved', 'failed']);
    expect(sim.renders(Save)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }));

// A request that was on its way does not come back with the network.
test('offline-during-save: a moment offline leaves the spinner for ever, unless the rejection ends it', () =>
  simulate(async (sim) => {
    sim.http(() => 'ok');
    await sim.render(<Save overlooks="rejection" />);

    await sim.click(button('Save'));
    await sim.offline();
    await sim.online();
    await sim.settle();

    expect(shown()).toEqual(['saving', 'failed']);
    expect(sim.renders(Save)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }));
