// embed.js: defines the elements, and puts one in the place of each fenced block of the page.

import "./elements";
import { upgradeBlocks } from "./blocks";

upgradeBlocks(document.documentElement);

// Slide shows render their Markdown later, and some sites swap their pages without a load.
new MutationObserver((changes) => {
  for (const { addedNodes } of changes) {
    for (const node of addedNodes) if (node instanceof Element && node.isConnected) upgradeBlocks(node);
  }
}).observe(document.documentElement, { childList: true, subtree: true });
