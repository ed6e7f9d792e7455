import { useEffect, useState } from 'react';
import { screen, simulate } from 'react-interleave';
import { testWith } from '../support';

function TagList({ tags }: { tags: string[] }) {
  return <output>{tags.join()}</output>;
}

function TagEditor() {
  const [tags, setTags] = useState(['a', 'b', 'c']);
  function remove(tag: string) {
    setTags((latest) => (latest.includes(tag) ? latest.filter((other) => other !== tag) : latest));
  }
  return (
    <div>
      <TagList tags={tags} />
      <button type="button" onClick={() => setTags(tags)}>
        Keep all
      </button>
      <button type="button" onClick={() => remove('a')}>
        Remove a
      </button>
      <button type="button" onClick={() => remove('z')}>
        Remove z
      </button>
      <button type="button" onClick={() => tags.includes('z') && remove('z')}>
        Remove z if present
      </button>
    </div>
  );
}

// A setter skips the render only if React knows that no update is queued, and just after one it cannot yet tell.
testWith.hooks('same-value-bails-out/value: the same value commits nothing, but can cost one render', () =>
  simulate(async (sim) => {
    await sim.render(<TagEditor />);
    await sim.click(screen.getByRole('button', { name: 'Keep all' }));
    expect(sim.renders(TagEditor)).toBe(1);

    await sim.click(screen.getByRole('button', { name: 'Remove a' }));
    await sim.click(screen.getByRole('button', { name: 'Keep all' }));
    expect(sim.renders(TagEditor)).toBe(3);

    await sim.click(screen.getByRole('button', { name: 'Keep all' }));
    expect(sim.renders(TagEditor)).toBe(3);
    expect(sim.commits(TagEditor)).toBe(2);
    expect(sim.renders(TagList)).toBe(2);
    expect(screen.getByRole('status').textContent).toBe('b,c');
    expect(sim.warnings).toEqual([]);
  }),
);

// React compares an updater's result just as it compares a value, and renders no children if nothing changed.
testWith.hooks('same-value-bails-out/updater: an updater that returns its argument costs the same one render', () =>
  simulate(async (sim) => {
    await sim.render(<TagEditor />);
    await sim.click(screen.getByRole('button', { name: 'Remove a' }));
    await sim.click(screen.getByRole('button', { name: 'Remove z' }));
    expect(sim.renders(TagEditor)).toBe(3);

    await sim.click(screen.getByRole('button', { name: 'Remove z' }));
    expect(sim.renders(TagEditor)).toBe(3);
    expect(sim.commits(TagEditor)).toBe(2);
    expect(sim.renders(TagList)).toBe(2);
    expect(screen.getByRole('status').textContent).toBe('b,c');
    expect(sim.warnings).toEqual([]);
  }),
);

// With no call of the setter, React has nothing to check.
testWith.hooks('same-value-bails-out/guarded: a check before the setter avoids even that render', () =>
  simulate(async (sim) => {
    await sim.render(<TagEditor />);
    await sim.click(screen.getByRole('button', { name: 'Remove a' }));
    await sim.click(screen.getByRole('button', { name: 'Remove z if present' }));
    expect(sim.renders(TagEditor)).toBe(2);
    expect(sim.renders(TagList)).toBe(2);
    expect(screen.getByRole('status').textContent).toBe('b,c');
    expect(sim.warnings).toEqual([]);
  }),
);

// React decides whether state has changed with Object.is, not with === and not by contents.
testWith.hooks('object-is-on-state: NaN equals NaN, -0 differs from 0, and an equal array is a change', () =>
  simulate(async (sim) => {
    function Gauge() {
      const [reading, setReading] = useState<number | string | number[]>(Number.NaN);
      useEffect(() => sim.log(Object.is(reading, -0) ? '-0' : String(reading)));
      function sampleThrice() {
        setReading([7]);
        setReading([7]);
        setReading([7]);
      }
      return (
        <div>
          <button type="button" onClick={() => setReading(0 / 0)}>
            Read NaN
          </button>
          <button type="button" onClick={() => setReading(0)}>
            Read 0
          </button>
          <button type="button" onClick={() => setReading(-0)}>
            Read -0
          </button>
          <button type="button" onClick={() => setReading('off')}>
            Switch off
          </button>
          <button type="button" onClick={sampleThrice}>
            Sample
          </button>
        </div>
      );
    }

    await sim.render(<Gauge />);
    await sim.click(screen.getByRole('button', { name: 'Read NaN' }));
    expect(sim.renders(Gauge)).toBe(1);

    await sim.click(screen.getByRole('button', { name: 'Read 0' }));
    await sim.click(screen.getByRole('button', { name: 'Read -0' }));
    expect(sim.logs).toEqual(['NaN', '0', '-0']);

    await sim.click(screen.getByRole('button', { name: 'Switch off' }));
    await sim.click(screen.getByRole('button', { name: 'Switch off' }));
    expect(sim.logs.slice(3)).toEqual(['off']);

    await sim.click(screen.getByRole('button', { name: 'Sample' }));
    await sim.click(screen.getByRole('button', { name: 'Sample' }));
    expect(sim.logs.slice(4)).toEqual(['7', '7']);
    expect(sim.state(Gauge)).toEqual([[7]]);
    // The one render that never commits is for the second "off".
    expect(sim.renders(Gauge)).toBe(7);
    expect(sim.commits(Gauge)).toBe(6);
    expect(sim.warnings).toEqual([]);
  }),
);
