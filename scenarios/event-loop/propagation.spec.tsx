import { Component, type MouseEvent, type SyntheticEvent, useEffect, useState } from 'react';
import { screen, simulate, target } from 'react-interleave';
import { testWith } from '../support';

// React commits a click's update in its own listener, or in the microtask after it, so before the next listener.
testWith.hooks("document-listener-reads-dom: a listener on the document sees the update from React's handler", () =>
  simulate(async (sim) => {
    function Counter() {
      const [count, setCount] = useState(0);
      useEffect(() => {
        const readPage = () => sim.log('document sees', screen.getByRole('status').textContent);
        document.addEventListener('click', readPage);
        return () => document.removeEventListener('click', readPage);
      }, []);
      return (
        <div>
          <output>{count}</output>
          <button type="button" onClick={() => setCount(count + 1)}>
            Add
          </button>
        </div>
      );
    }

    await sim.render(<Counter />);
    await sim.click(screen.getByRole('button', { name: 'Add' }));
    expect(sim.logs).toEqual(['document sees 1']);
    expect(sim.state(Counter)).toEqual([1]);
    expect(sim.renders(Counter)).toBe(2);
    expect(sim.warnings).toEqual([]);
  }),
);

// A concurrent root runs the effects of a click with its commit, while the click is still on its way to the document.
testWith.hooks('click-outside-sees-opening-click: on a concurrent root, a menu closes as it opens', () =>
  simulate(async (sim) => {
    function Menu({ onClose }: { onClose: () => void }) {
      useEffect(() => {
        function close() {
          sim.log('closing');
          onClose();
        }
        document.addEventListener('click', close);
        return () => document.removeEventListener('click', close);
      }, []);
      return <div role="menu" />;
    }
    function Toolbar() {
      const [open, setOpen] = useState(false);
      return (
        <div>
          <button type="button" onClick={() => setOpen(true)}>
            Open menu
          </button>
          {open && <Menu onClose={() => setOpen(false)} />}
        </div>
      );
    }

    await sim.render(<Toolbar />);
    await sim.click(screen.getByRole('button', { name: 'Open menu' }));
    expect(sim.logs).toEqual(target.concurrent ? ['closing'] : []);
    expect(screen.queryAllByRole('menu')).toHaveLength(target.concurrent ? 0 : 1);
    expect(sim.renders(Toolbar)).toBe(target.concurrent ? 3 : 2);
    expect(sim.warnings).toEqual([]);
  }),
);

// React 16 plays both phases from one native listener; later versions have one for each, and render between them.
testWith.hooks('capture-then-bubble: from React 17, a bubble handler sees the state set in the capture phase', () =>
  simulate(async (sim) => {
    function Scoreboard() {
      const [score, setScore] = useState(0);
      function addTen() {
        sim.log('bubble sees', score);
        setScore(score + 10);
      }
      return (
        <div onClickCapture={() => setScore(score + 1)}>
          <output>{score}</output>
          <button type="button" onClick={addTen}>
            Add 10
          </button>
        </div>
      );
    }

    await sim.render(<Scoreboard />);
    await sim.click(screen.getByRole('button', { name: 'Add 10' }));
    expect(sim.logs).toEqual([target.major >= 17 ? 'bubble sees 1' : 'bubble sees 0']);
    expect(screen.getByRole('status').textContent).toBe(target.major >= 17 ? '11' : '10');
    expect(sim.renders(Scoreboard)).toBe(target.major >= 17 ? 3 : 2);
    expect(sim.warnings).toEqual([]);
  }),
);

// Presses and releases are discrete events, and React commits the update of one before it handles the next.
testWith.hooks('mousedown-then-click: each of the five events of a click sees the render of the one before', () =>
  simulate(async (sim) => {
    function TouchPad() {
      const [events, setEvents] = useState(0);
      function count(event: SyntheticEvent) {
        sim.log(event.type, events);
        setEvents(events + 1);
      }
      return (
        <button
          type="button"
          onPointerDown={count}
          onMouseDown={count}
          onPointerUp={count}
          onMouseUp={count}
          onClick={count}
        >
          Press
        </button>
      );
    }

    await sim.render(<TouchPad />);
    await sim.click(screen.getByRole('button', { name: 'Press' }));
    expect(sim.logs).toEqual(['pointerdown 0', 'mousedown 1', 'pointerup 2', 'mouseup 3', 'click 4']);
    expect(sim.state(TouchPad)).toEqual([5]);
    expect(sim.renders(TouchPad)).toBe(6);
    expect(sim.warnings).toEqual([]);
  }),
);

// Up to 16, React itself listens on the document, where it is too late to stop; from 17 it listens on the root.
test('stop-propagation-and-document: stopPropagation keeps a click from the document only from React 17', () =>
  simulate(async (sim) => {
    class QuietButton extends Component {
      hearOnDocument = () => sim.log('document');
      stop = (event: MouseEvent) => {
        event.stopPropagation();
        sim.log('react');
      };
      override componentDidMount() {
        document.addEventListener('click', this.hearOnDocument);
      }
      override componentWillUnmount() {
        document.removeEventListener('click', this.hearOnDocument);
      }
      override render() {
        return (
          <button type="button" onClick={this.stop}>
            Whisper
          </button>
        );
      }
    }

    await sim.render(<QuietButton />);
    await sim.click(screen.getByRole('button', { name: 'Whisper' }));
    expect(sim.logs).toEqual(target.major >= 17 ? ['react'] : ['react', 'document']);
    expect(sim.renders(QuietButton)).toBe(1);
    expect(sim.state(QuietButton)).toBeNull();
    expect(sim.warnings).toEqual([]);
  }));

// A handler runs outside rendering, so its error leaves the tree and the queued update intact.
testWith.hooks('handler-throws: an error in a handler reaches the window, and the update before it still commits', () =>
  simulate(
    async (sim) => {
      function Uploader() {
        const [attempts, setAttempts] = useState(0);
        function upload() {
          setAttempts(attempts + 1);
          throw new Error('disk full');
        }
        return (
          <div>
            <output>{attempts}</output>
            <button type="button" onClick={upload}>
              Upload
            </button>
          </div>
        );
      }

      await sim.render(<Uploader />);
      await sim.click(screen.getByRole('button', { name: 'Upload' }));
      expect(sim.errors[0]?.message).toBe('disk full');
      expect(screen.getByRole('status').textContent).toBe('1');
      expect(sim.renders(Uploader)).toBe(2);
      expect(sim.warnings).toEqual([]);
    },
    { failOn: [] },
  ),
);
