type Child = Node | string | undefined | false;

/** Strings become text nodes, so nothing that passes through here is read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  if (className) node.className = className;
  for (const child of children) if (child) node.append(child);
  return node;
}

/** As `element`, for more children than a call can take as arguments. */
export function list<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  children: readonly Child[],
): HTMLElementTagNameMap[Tag] {
  const node = element(tag, className);
  for (const child of children) if (child) node.append(child);
  return node;
}
