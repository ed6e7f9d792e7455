// The bugs of the catalogue that depend on an order, found from scripts that name none.
import { Component, useEffect, useRef, useState } from 'react';
import { check, target } from 'react-interleave';
import { from } from '../../../support';
import { click, scenarioOf, shown, type } from './script';

const Panel = ({ actions, children }) => (
  <div>
    {Object.entries(actions).map(([name, onClick]) => (
      <button key={name} onClick={onClick}>
        {name}
      </button>
    ))}
    <output>{children}</output>
  </div>
);

/** `app(fixed, service)` has the bug unless `fixed`. The page must end with `right`; the bug leaves `wrong`. */
function bug(id, { app, inputs, right, wrong, racing = true }) {
  const scenario = (fixed) =>
    scenarioOf({ app: (service) => app(fixed, service), inputs, verify: () => expect(shown()).toMatch(right) });
  test(`${id} is found, and its fix passes`, async () => {
    const { failure } = await check(scenario(false));
    expect(failure.error.message).toContain(`"${wrong}"`);
    expect(failure.report).toMatch(racing ? /^Race found/ : /^Failure .* needs no race/);
    const result = await check(scenario(true));
    expect([result.failure?.report, result.exhausted]).toEqual([undefined, true]);
  });
}

class Pairs extends Component {
  state = { faceUp: [] };
  pick = (card) => () => {
    if (this.props.fixed) clearTimeout(this.timer);
    const faceUp = this.state.faceUp.length === 1 ? [...this.state.faceUp, card] : [card];
    if (faceUp.length === 2) this.timer = setTimeout(() => this.setState({ faceUp: [] }), 2000);
    this.setState({ faceUp });
  };
  render() {
    return (
      <Panel
        actions={{ owl: this.pick('owl'), fox: this.pick('fox'), elk: this.pick('elk') }}
      >{`up: ${this.state.faceUp}`}</Panel>
    );
  }
}
bug('pairs-game', {
  app: (fixed) => <Pairs fixed={fixed} />,
  inputs: ['owl', 'fox', 'elk'].map(click),
  right: /^up: elk$/,
  wrong: 'up: ',
});

class Forecast extends Component {
  state = { city: 'Oslo', sky: '' };
  choose = (city) => async () => {
    const { fetchSky, stale, unguarded } = this.props;
    this.setState({ city });
    const sky = await fetchSky(stale ? this.state.city : city);
    if (unguarded || city === this.state.city) this.setState({ sky });
  };
  render() {
    return <Panel actions={{ Rome: this.choose('Rome'), Lima: this.choose('Lima') }}>{this.state.sky}</Panel>;
  }
}
for (const [id, flaw] of [
  ['fetch-stale-params', 'stale'],
  ['a stale fetch', 'unguarded'],
]) {
  bug(id, {
    app: (fixed, service) => <Forecast fetchSky={service('sky', (city) => `sky of ${city}`)} {...{ [flaw]: !fixed }} />,
    inputs: ['Rome', 'Lima'].map(click),
    right: /^sky of Lima$/,
    wrong: 'sky of Rome',
    racing: flaw === 'unguarded',
  });
}

class Station extends Component {
  state = { reports: [] };
  componentDidMount() {
    const add =
      (name) =>
      ({ reports }) => ({ reports: [...reports, name] });
    for (const name of ['wind', 'heat']) {
      this.props.read().then(() => this.setState(this.props.fixed ? add(name) : add(name)(this.state)));
    }
  }
  render() {
    return <output>{`${this.state.reports.length} in`}</output>;
  }
}
if (target.concurrent) {
  bug('children-report-together', {
    app: (fixed, service) => <Station fixed={fixed} read={service('read', () => {})} />,
    inputs: [],
    right: /^2 in$/,
    wrong: '1 in',
  });
}

class Quote extends Component {
  async componentDidMount() {
    await this.props.load();
    if (!(this.props.fixed && this.gone)) this.props.onPrice(this.gone ? 'late' : 'early');
  }
  componentWillUnmount() {
    this.gone = true;
  }
  render() {
    return null;
  }
}
class Ticker extends Component {
  state = { open: true, price: 'none' };
  render() {
    const quote = this.state.open && <Quote {...this.props} onPrice={(price) => this.setState({ price })} />;
    return (
      <Panel actions={{ Close: () => this.setState({ open: false }) }}>
        {quote}
        {this.state.price}
      </Panel>
    );
  }
}
bug('class-response-after-unmount', {
  app: (fixed, service) => <Ticker fixed={fixed} load={service('price', () => 42)} />,
  inputs: [click('Close')],
  right: /none|early/,
  wrong: 'late',
});

from(16, () => {
  function Votes({ fixed, save, locks }) {
    const [count, setCount] = useState(0);
    const [saves, setSaves] = useState(0);
    const [busy, setBusy] = useState(false);
    const add = () => setCount(fixed && !locks ? (latest) => latest + 1 : count + 1);
    async function addSaved() {
      if (locks && fixed && busy) return;
      setBusy(true);
      setSaves((latest) => latest + 1);
      await save();
      add();
      setBusy(false);
    }
    const actions = { now: add, later: () => setTimeout(add, 1200), save: addSaved };
    return <Panel actions={actions}>{locks ? `${saves - count} lost` : count}</Panel>;
  }
  const votes = (locks) => (fixed, service) => <Votes fixed={fixed} locks={locks} save={service('save', () => {})} />;
  const clicks = (names) => names.split(' ').map(click);

  bug('impatient-clicks', { app: votes(false), inputs: clicks('save save'), right: /^2$/, wrong: 1 });
  bug('impatient-clicks-locked', { app: votes(true), inputs: clicks('save save'), right: /^0 lost$/, wrong: '1 lost' });
  bug('delayed-increment, slow-timer-overwrites-click', {
    app: votes(false),
    inputs: clicks('later now'),
    right: /^2$/,
    wrong: 1,
  });
  bug('delayed-increment-rewinds', { app: votes(false), inputs: clicks('later now now'), right: /^3$/, wrong: 2 });
  bug('delayed-increment-burst', { app: votes(false), inputs: clicks('later later later'), right: /^3$/, wrong: 2 });

  function Parcel({ fixed }) {
    const [town, setTown] = useState('Leeds');
    const [sentTo, setSentTo] = useState('');
    const latest = useRef(town);
    latest.current = town;
    const send = () => setTimeout(() => setSentTo(fixed ? town : latest.current), 2000);
    return <Panel actions={{ Send: send, Move: () => setTown('York') }}>{sentTo}</Panel>;
  }
  bug('delayed-read-class-and-function', {
    app: (fixed) => <Parcel fixed={fixed} />,
    inputs: clicks('Send Move'),
    right: /^Leeds$/,
    wrong: 'York',
  });

  function Dictionary({ fixed }) {
    const [word, setWord] = useState('');
    const [stale, setStale] = useState(0);
    const [kept, latest] = [useRef({}), useRef('')];
    const box = fixed ? kept.current : {};
    function change({ target: { value } }) {
      setWord((latest.current = value));
      clearTimeout(box.timer);
      box.timer = setTimeout(() => value === latest.current || setStale((count) => count + 1), 1200);
    }
    return (
      <div>
        <input value={word} onChange={change} />
        <output>{stale} stale</output>
      </div>
    );
  }
  bug('debounce-through-ref', {
    app: (fixed) => <Dictionary fixed={fixed} />,
    inputs: [type('ow')],
    right: /^0 stale$/,
    wrong: '1 stale',
  });

  function Metronome({ fixed }) {
    const [beats, setBeats] = useState(0);
    useEffect(() => {
      for (const ms of [700, 1400]) setTimeout(() => setBeats(fixed ? (latest) => latest + 1 : beats + 1), ms);
    }, []);
    return <output>{beats}</output>;
  }
  bug('interval-sticks-at-one', {
    app: (fixed) => <Metronome fixed={fixed} />,
    inputs: [],
    right: /^2$/,
    wrong: 1,
    racing: false,
  });
});
