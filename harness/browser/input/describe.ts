import type { TaskSpec } from '../loop/event-loop';

const MAX_NAME_LENGTH = 30;

function nameOf(element: Element): string {
  const { labels, placeholder, name } = element as Partial<HTMLInputElement>;
  const ownText = element.matches('select, textarea') ? '' : element.textContent;
  const text = element.getAttribute('aria-label') || labels?.[0]?.textContent || ownText || placeholder || name || '';
  const short = text.trim().replace(/\s+/g, ' ');
  return short.length > MAX_NAME_LENGTH ? `${short.slice(0, MAX_NAME_LENGTH - 1)}…` : short;
}

/** Names a target for a timeline. Ids are left out, as generated ones differ from run to run. */
export function describeElement(target: EventTarget): string {
  const { nodeType } = target as Partial<Node>;
  if (nodeType !== 1) return nodeType === 9 ? 'document' : target.constructor.name.replace(/^Window$/, 'window');
  const name = nameOf(target as Element);
  return name ? JSON.stringify(name) : `<${(target as Element).localName}>`;
}

/** How an event that a test fires by itself is named in a timeline and in a headline. */
export function eventMove(target: EventTarget, { type }: Event): Omit<TaskSpec, 'run'> {
  const name = describeElement(target);
  return {
    actor: 'user',
    label: `${type} on ${name}`,
    clause: type === 'click' ? `the user clicked on ${name}` : undefined,
  };
}
