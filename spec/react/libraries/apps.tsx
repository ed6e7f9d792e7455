import * as React from 'react';

/** Asks at a click, and shows the reply after a pause. A class, so that it works on every target. */
export class Quote extends React.Component {
  state = { status: 'idle', quote: '' };
  ask = async () => {
    this.setState({ status: 'asking' });
    const quote = await this.props.load();
    this.setState({ quote });
    this.setState({ status: 'fading in' });
    setTimeout(() => this.setState({ status: 'shown' }), 300);
  };
  render() {
    const { status, quote } = this.state;
    return (
      <div>
        <button onClick={this.ask}>Ask</button>
        {status === 'asking' && <progress />}
        <output>{`${status} ${quote}`.trim()}</output>
      </div>
    );
  }
}

/** A component that adds its name to `unmounted` when it leaves. */
export function leaverFor(unmounted) {
  return class Leaver extends React.Component {
    componentWillUnmount = () => unmounted.push(this.props.name);
    render = () => null;
  };
}

export const STRICT = { failOn: ['error', 'warning'] };
