// News from the server comes at any moment. It must not take the planner's focus, typing or half-made click.

/** Makes a panel show the HTML, and keeps each element that is still there. */
const redraw = (panel, html) => mergeChildren(panel, element("div", { innerHTML: html }));

/** What a button does is in its data, so one that would do something else is another button. */
const identityOf = (node) => JSON.stringify([node.nodeName, node.id || node.className, node.dataset]);

function mergeChildren(shown, fresh) {
  for (const node of [...shown.childNodes]) if (!(node instanceof Element)) node.remove();
  const waiting = [...shown.children];
  const identities = waiting.map(identityOf);
  let next = 0;
  for (const node of [...fresh.childNodes]) {
    const found = identities.indexOf(identityOf(node), next);
    if (found < 0) shown.insertBefore(node, waiting[next] ?? null);
    else {
      for (; next < found; next++) waiting[next].remove();
      merge(waiting[next++], node);
    }
  }
  for (const gone of waiting.slice(next)) gone.remove();
}

/** Whether a form is open is the planner's choice, and what is `data-loaded-for` something comes on its own. */
function merge(shown, fresh) {
  if (shown.isEqualNode(fresh)) return;
  for (const name of shown.getAttributeNames()) {
    if (name !== "open" && !fresh.hasAttribute(name)) shown.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (shown.getAttribute(name) !== value) shown.setAttribute(name, value);
  }
  if (!shown.dataset.loadedFor) mergeChildren(shown, fresh);
}
