import { implOf, wrapperOf } from '../window/jsdom-internals';
import { replaceMember, replaceValue, type Undo } from '../window/properties';
import type { PlayerContext } from './download';
import { Player } from './player';

const FIELDS = [
  'paused',
  'ended',
  'seeking',
  'readyState',
  'networkState',
  'duration',
  'currentSrc',
  'error',
  'currentTime',
] as const;

/** Makes the window's `<audio>` and `<video>` load and play. Each function of the result undoes a part of that. */
export function installMedia(context: PlayerContext): Undo[] {
  const { document, HTMLMediaElement } = context.window;
  const { prototype } = HTMLMediaElement;
  const players = new WeakMap<HTMLMediaElement, Player>();
  function playerOf(element: HTMLMediaElement): Player {
    if (!players.has(element)) players.set(element, new Player(element, context));
    return players.get(element) as Player;
  }

  function defineField(name: (typeof FIELDS)[number]): Undo {
    function get(this: HTMLMediaElement): unknown {
      return playerOf(this)[name];
    }
    function seek(this: HTMLMediaElement, seconds: number): void {
      playerOf(this).currentTime = seconds;
    }
    return replaceMember(prototype, name, { get, set: name === 'currentTime' ? seek : undefined });
  }

  function defineMethod(name: 'load' | 'play' | 'pause'): Undo {
    return replaceValue(prototype, name, function (this: HTMLMediaElement) {
      return playerOf(this)[name]();
    });
  }

  const implPrototype = Object.getPrototypeOf(Object.getPrototypeOf(implOf(document.createElement('audio'))));
  /** Calls `listener` after each call of one of jsdom's own methods on a media element of the page. */
  function after(method: string, listener: (element: HTMLMediaElement, ...args: unknown[]) => void): Undo {
    const original = implPrototype[method];
    return replaceValue(implPrototype, method, function (this: object, ...args: unknown[]) {
      const result = original.apply(this, args);
      const element = wrapperOf<HTMLMediaElement>(this);
      if (element.ownerDocument === document) listener(element, ...args);
      return result;
    });
  }

  function loadIfEmpty(element: HTMLMediaElement): void {
    const hasSource = element.hasAttribute('src') || element.querySelector('source');
    if (hasSource && playerOf(element).isEmpty) playerOf(element).selectSource();
  }

  /** An element that is put back in the same task plays on. */
  function pauseIfRemoved(element: HTMLMediaElement): void {
    const pause = (): void => playerOf(element).pause('because the media was removed from the document');
    const run = (): void => void (element.isConnected || pause());
    if (!playerOf(element).paused)
      context.world.loop.post({ actor: 'browser', label: 'media removed', quiet: true, run });
  }

  for (const element of document.querySelectorAll<HTMLMediaElement>('audio, video')) loadIfEmpty(element);
  return [
    ...FIELDS.map(defineField),
    ...(['load', 'play', 'pause'] as const).map(defineMethod),
    replaceValue(prototype, 'canPlayType', (type: string) => (/^(audio|video)\//.test(type) ? 'maybe' : '')),
    after(
      '_attrModified',
      (element, name, value) => void (name === 'src' && value !== null && playerOf(element).load()),
    ),
    after('_insert', loadIfEmpty),
    after('_attach', loadIfEmpty),
    after('_detach', pauseIfRemoved),
  ];
}
