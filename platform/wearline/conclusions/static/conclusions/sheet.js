// A page's margin can show only what a stylesheet gives it, so the running foot goes in as a custom property.
document.documentElement.style.setProperty("--sheet-foot", `"${CSS.escape(document.querySelector(".conclusion").dataset.foot)}"`);
