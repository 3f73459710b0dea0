/** Keeps the keyboard's place when the control that has it is removed, hidden or disabled. */

const isUsable = (element: Element): boolean =>
  element.getClientRects().length > 0 && !element.matches(':disabled');

/** Where to go from an element, best first: its like in a neighbouring item of a list, then what it is in. */
function fallbacksOf(element: HTMLElement): HTMLElement[] {
  const item = element.closest('.rule');
  const alike = [item?.nextElementSibling, item?.previousElementSibling].flatMap((other) =>
    [...(other?.querySelectorAll('button') ?? [])].filter(
      ({ textContent }) => textContent === element.textContent,
    ),
  );
  const around: HTMLElement[] = [];
  for (let each = element.parentElement; each && each !== document.body; each = each.parentElement)
    around.push(each);
  return [...alike, ...around];
}

export function keepFocus(): void {
  let last: { element: HTMLElement; fallbacks: HTMLElement[] } | undefined;
  const note = (): void => {
    const element = document.activeElement;
    if (element === document.body) return;
    last = element instanceof HTMLElement ? { element, fallbacks: fallbacksOf(element) } : undefined;
  };
  addEventListener('focusin', note);
  new MutationObserver(() => {
    if (!last) return;
    const { element, fallbacks } = last;
    const active = document.activeElement;
    if (active !== document.body && active !== element) return;
    if (isUsable(element)) return note();
    const next = fallbacks.find(isUsable);
    if (next && next.tabIndex < 0) next.tabIndex = -1;
    next?.focus({ preventScroll: true });
  }).observe(document.body, { subtree: true, childList: true, attributeFilter: ['disabled', 'hidden'] });
}
