import { Component, PureComponent } from 'react';
import { button, diagnosed, field, shows } from './diagnosed';

class Profile extends Component {
  state = { name: '', isLoading: true };
  async componentDidMount() {
    const name = await this.props.load();
    this.setState({ isLoading: false });
    this.setState({ name }); // blame: a late prefill
  }
  render() {
    const { name } = this.state;
    return (
      <div>
        <input value={name} onChange={({ target }) => this.setState({ name: target.value })} />
        <output>{name.slice(-1)}</output>
      </div>
    );
  }
}
diagnosed('a late prefill', 'lost update', async (sim) => {
  await sim.render(<Profile load={sim.service('load', () => 'Kim')} />);
  await sim.type(field, 'x');
  await shows(sim, 'x');
});

function get(path, callback) {
  const request = new XMLHttpRequest();
  request.onload = () => callback(JSON.parse(request.responseText));
  request.open('GET', path);
  request.send();
}
class Towns extends PureComponent {
  state = { town: '' };
  pick(name) {
    get(`/towns/${name}`, ({ town }) => this.setState({ town })); // blame: an XHR's callback
  }
  render() {
    return (
      <div>
        <button onClick={() => this.pick('Oslo')}>Oslo</button>
        <button onClick={() => this.pick('Rome')}>Rome</button>
        <output>{this.state.town}</output>
      </div>
    );
  }
}
diagnosed("an XHR's callback", 'stale reply', async (sim) => {
  sim.http(({ url }) => ({ town: url.split('/').pop() }));
  await sim.render(<Towns />);
  await sim.click(button('Oslo'));
  await sim.click(button('Rome'));
  await shows(sim, 'Rome');
});

// As with MobX, React is told only that something has changed.
class Observed extends Component {
  town = '';
  async pick(name) {
    this.town = await this.props.find(name);
    this.forceUpdate(); // blame: a store that cannot be seen into
  }
  render() {
    return (
      <div>
        <button onClick={() => this.pick('Oslo')}>North</button>
        <button onClick={() => this.pick('Rome')}>South</button>
        <output>{this.town}</output>
      </div>
    );
  }
}
diagnosed('a store that cannot be seen into', 'stale reply', async (sim) => {
  await sim.render(<Observed find={sim.service('find', (name) => name)} />);
  await sim.click(button('North'));
  await sim.click(button('South'));
  await shows(sim, 'Rome');
});

class Uncontrolled extends Component {
  async componentDidMount() {
    const name = await this.props.load();
    this.input.value = name; // blame: the value of a field
  }
  render() {
    return <input ref={(input) => void (this.input = input)} />;
  }
}
diagnosed('the value of a field', 'lost update', async (sim) => {
  await sim.render(<Uncontrolled load={sim.service('load', () => 'Kim')} />);
  await sim.type(field, 'x');
  await sim.settle();
  expect(field().value).toMatch(/x$/);
});

function Saver({ save }) {
  async function submit() {
    await save();
    history.pushState(null, '', '/saved'); // blame: the address
  }
  return <button onClick={submit}>Save</button>;
}
class Site extends Component {
  state = { isHelp: false };
  help = () => {
    history.pushState(null, '', '/help');
    this.setState({ isHelp: true });
  };
  render() {
    return (
      <div>
        <button onClick={this.help}>Help</button>
        {!this.state.isHelp && <Saver save={this.props.save} />}
      </div>
    );
  }
}
diagnosed('the address', 'after leaving', async (sim) => {
  await sim.render(<Site save={sim.service('save', () => {})} />);
  await sim.click(button('Save'));
  await sim.click(button('Help'));
  await sim.settle();
  expect(location.pathname).toBe('/help');
});
