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

/** Shows whichever reply came last, unless `guarded`. */
export class Search extends React.Component {
  state = { query: '', result: '' };
  change = async ({ target: { value: query } }) => {
    this.setState({ query });
    const result = await this.props.search(query);
    if (!this.props.guarded || query === this.state.query) this.setState({ result });
  };
  render() {
    return (
      <div>
        <input value={this.state.query} onChange={this.change} />
        <output>{this.state.result}</output>
      </div>
    );
  }
}

export const STRICT = { failOn: ['error', 'warning'] };
