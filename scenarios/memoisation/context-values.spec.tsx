import { createContext, memo, type ReactNode, useCallback, useContext, useMemo, useReducer, useState } from 'react';
import { type Sim, screen, simulate } from 'react-interleave';
import { testWith } from '../support';

interface Sound {
  volume: number;
  louder(): void;
}

const SILENCE: Sound = { volume: 0, louder() {} };

/** Renders a mixer that provides the result of `useSound` to a memo speaker. */
async function renderMixer(sim: Sim, useSound: (volume: number, turnUp: () => void) => Sound) {
  const SoundContext = createContext(SILENCE);

  const Speaker = memo(function Speaker() {
    const { volume, louder } = useContext(SoundContext);
    return (
      <div>
        <button type="button" onClick={louder}>
          Louder
        </button>
        <output>{volume}</output>
      </div>
    );
  });

  function Stage() {
    return <Speaker />;
  }

  function Mixer({ children }: { children: ReactNode }) {
    const [volume, turnUp] = useReducer((level) => level + 1, 0);
    const [, setLit] = useState(false);
    return (
      <SoundContext.Provider value={useSound(volume, turnUp)}>
        <button type="button" onClick={() => setLit(true)}>
          Lights
        </button>
        {children}
      </SoundContext.Provider>
    );
  }

  await sim.render(
    <Mixer>
      <Stage />
    </Mixer>,
  );
  return { Mixer, Stage, Speaker };
}

// React compares a context's values by identity, and goes straight to the consumers, past any memo.
testWith.hooks('context-value-identity/inline: an inline value renders a memo consumer with its provider', () =>
  simulate(async (sim) => {
    const { Mixer, Stage, Speaker } = await renderMixer(sim, (volume, turnUp) => ({
      volume,
      louder: () => turnUp(),
    }));

    await sim.click(screen.getByRole('button', { name: 'Lights' }));
    expect(sim.renders(Speaker)).toBe(2);

    await sim.click(screen.getByRole('button', { name: 'Louder' }));
    expect(screen.getByRole('status').textContent).toBe('1');
    expect(sim.renders(Speaker)).toBe(3);
    expect(sim.renders(Mixer)).toBe(3);
    // The stage came in as `children`, and is the same element in every render of the mixer.
    expect(sim.renders(Stage)).toBe(1);
    expect(sim.warnings).toEqual([]);
  }),
);

// React does not look inside the value, and the object around the callback is still new.
testWith.hooks('context-value-identity/stable-callback: a stable callback inside an inline value saves nothing', () =>
  simulate(async (sim) => {
    const { Speaker } = await renderMixer(sim, function useSound(volume, turnUp) {
      return { volume, louder: useCallback(() => turnUp(), [turnUp]) };
    });

    await sim.click(screen.getByRole('button', { name: 'Lights' }));
    expect(sim.renders(Speaker)).toBe(2);

    await sim.click(screen.getByRole('button', { name: 'Louder' }));
    expect(screen.getByRole('status').textContent).toBe('1');
    expect(sim.renders(Speaker)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }),
);

// useMemo keeps the object itself until the volume changes.
testWith.hooks('context-value-identity/memoised: a memoised value renders its consumer only when it changes', () =>
  simulate(async (sim) => {
    const { Speaker } = await renderMixer(sim, function useSound(volume, turnUp) {
      return useMemo(() => ({ volume, louder: () => turnUp() }), [volume, turnUp]);
    });

    await sim.click(screen.getByRole('button', { name: 'Lights' }));
    expect(sim.renders(Speaker)).toBe(1);

    await sim.click(screen.getByRole('button', { name: 'Louder' }));
    expect(screen.getByRole('status').textContent).toBe('1');
    expect(sim.renders(Speaker)).toBe(2);
    expect(sim.warnings).toEqual([]);
  }),
);

// dispatch never changes its identity, and neither does the default of a context with no provider.
testWith.hooks('context-value-identity/constant: a consumer of dispatch or of a default never renders again', () =>
  simulate(async (sim) => {
    const TurnUpContext = createContext(() => {});
    const VenueContext = createContext('Town hall');

    const Knob = memo(function Knob() {
      const turnUp = useContext(TurnUpContext);
      return (
        <button type="button" onClick={() => turnUp()}>
          Louder
        </button>
      );
    });

    const Poster = memo(function Poster() {
      return <h1>{useContext(VenueContext)}</h1>;
    });

    function Amplifier() {
      const [volume, turnUp] = useReducer((level) => level + 1, 0);
      return (
        <TurnUpContext.Provider value={turnUp}>
          <Poster />
          <Knob />
          <output>{volume}</output>
        </TurnUpContext.Provider>
      );
    }
    await sim.render(<Amplifier />);
    await sim.click(screen.getByRole('button', { name: 'Louder' }));

    expect(screen.getByRole('status').textContent).toBe('1');
    expect(screen.getByRole('heading').textContent).toBe('Town hall');
    expect(sim.renders(Amplifier)).toBe(2);
    expect(sim.renders(Knob)).toBe(1);
    expect(sim.renders(Poster)).toBe(1);
    expect(sim.warnings).toEqual([]);
  }),
);
