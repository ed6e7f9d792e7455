// What the cases on native events share.
import React from 'react';

export const name = (node) => node?.id || node?.nodeName || 'none';

// Logs native events of the given types from the capture phase of #root.
export const watching = (types, children, describe = (event) => name(event.target)) => ({ log }) => {
  class Watcher extends React.Component {
    componentDidMount() {
      for (const type of types.split(' ')) {
        document.getElementById('root').addEventListener(type, (event) => log(type, describe(event)), true);
      }
    }
    render() {
      return <div id="page">{children}</div>;
    }
  }
  return <Watcher />;
};
export const fields = (...names) => (event) => Object.fromEntries(names.map((key) => [key, event[key]]));
export const presses = (keys) => keys.split(' ').map((key) => ['press', key]);

// Calls `run` once it has mounted.
export class Script extends React.Component {
  componentDidMount() {
    this.props.run();
  }
  render() {
    return <div id="page">{this.props.children}</div>;
  }
}
