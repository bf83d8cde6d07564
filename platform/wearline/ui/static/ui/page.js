// The little that every page needs beyond plain links and forms.
document.addEventListener("click", (event) => {
  const toggle = event.target.closest("[data-toggles]");
  toggle?.setAttribute("aria-expanded", toggle.getAttribute("aria-expanded") !== "true");
  if (event.target.closest("[data-prints]")) window.print();
});

document.addEventListener("change", (event) => {
  event.target.closest("form[data-submits-on-change]")?.requestSubmit();
});

// A hidden tab stops asking for news, and a refresh leaves open what the reader had opened.
let opened = [];
document.addEventListener("htmx:beforeRequest", (event) => {
  if (document.hidden && event.target.matches(".live")) event.preventDefault();
});
document.addEventListener("htmx:beforeSwap", () => {
  opened = [...document.querySelectorAll("details[id][open]")].map((details) => details.id);
});
document.addEventListener("htmx:afterSwap", () => {
  for (const id of opened) document.getElementById(id)?.setAttribute("open", "");
});
document.addEventListener("htmx:afterRequest", (event) => {
  const notice = document.getElementById("connection-lost");
  const status = event.detail.xhr.status;
  if (notice) notice.hidden = status > 0 && status < 500;
});

// A question that matters only once another field has been edited.
document.addEventListener("input", ({ target }) => {
  const question = target.id && document.querySelector(`[data-if-edited="${CSS.escape(target.id)}"]`);
  if (question && target.value !== target.defaultValue) question.hidden = false;
});
