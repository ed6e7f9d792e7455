// Puts a small race inside a busy app: a sign-in, eight requests of a dashboard, a beacon for each click.
// None of that noise is related to the race. A search should find the race about as soon as it does alone.
import { useEffect, useState } from 'react';
import { screen } from 'react-interleave';

export const button = (name) => () => screen.getByRole('button', { name });
export const field = (name) => () => screen.getByLabelText(name);
export const text = (id) => screen.getByTestId(id).textContent;

function Widget({ name, load, steps }) {
  const [value, setValue] = useState('…');
  useEffect(() => {
    (async () => {
      for (let step = 1; step <= steps; step++) setValue(await load(`${name}${step}`));
    })();
  }, []);
  return <li>{value}</li>;
}

function Shell({ signIn, load, beacon, children }) {
  const [user, setUser] = useState(null);
  const [name, setName] = useState('');
  const [tab, setTab] = useState(0);
  if (!user) {
    return (
      <div>
        <input aria-label="User" value={name} onChange={(event) => setName(event.target.value)} />
        <button onClick={() => signIn(name).then(setUser)}>Sign in</button>
      </div>
    );
  }
  return (
    <div onClick={() => beacon('click')}>
      <ul>
        {['sales', 'stock', 'mail', 'news', 'team', 'jobs'].map((widget, index) => (
          <Widget key={widget} name={widget} load={load} steps={index < 2 ? 2 : 1} />
        ))}
      </ul>
      <button onClick={() => setTab(tab + 1)}>Tab</button>
      {children}
    </div>
  );
}

// A race is (sim, fixed) => ({ element, play, verify }).
export const alone = (race, fixed) => async (sim) => {
  const { element, play, verify } = race(sim, fixed);
  await sim.render(element);
  await play();
  await sim.settle();
  verify();
};

export const busy = (race, fixed) => async (sim) => {
  const { element, play, verify } = race(sim, fixed);
  const services = {
    signIn: sim.service('signIn', (name) => name),
    load: sim.service('widget', (name) => name),
    beacon: sim.service('beacon', () => null),
  };
  await sim.render(<Shell {...services}>{element}</Shell>);
  await sim.type(field('User'), 'kim');
  await sim.click(button('Sign in'));
  await sim.until(button('Tab'));
  await sim.click(button('Tab'));
  await play();
  await sim.click(button('Tab'));
  await sim.click(button('Tab'));
  await sim.settle();
  verify();
};
