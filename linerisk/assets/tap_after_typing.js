// A box sends its entry a moment after it loses the focus. A tap on a touch screen or a touchpad ends within that moment,
// so the server would hear of the tap first, and get the entry only when the user is on another page. Such a tap is
// therefore repeated once the entry has been sent. A click with a mouse lasts long enough, and is left alone.
(() => {
  const SENDING_MS = 40;
  if (window.holdsTaps) return;
  window.holdsTaps = true;
  let typedIn = null;
  let sentAt = 0;
  addEventListener("input", ({ target }) => (typedIn = target), true);
  addEventListener(
    "focusout",
    ({ target }) => {
      if (target === typedIn) sentAt = performance.now() + SENDING_MS;
      typedIn = null;
    },
    true,
  );
  addEventListener(
    "click",
    (event) => {
      const remaining = sentAt - performance.now();
      const control = event.target.closest("[data-testid=stSidebar] :is(a, button), a[data-testid=stPageLink-NavLink]");
      if (remaining <= 0 || !control || !event.isTrusted) return;
      event.preventDefault();
      event.stopPropagation();
      setTimeout(() => control.click(), remaining);
    },
    true,
  );
})();
