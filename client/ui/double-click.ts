/**
 * Makes a double click count as one. Its second click would press a button again, or press whatever the first one has
 * put under the pointer. It still selects a word in a text field.
 */
export function ignoreSecondClicks(): void {
  addEventListener(
    'click',
    (event) => {
      if (event.detail < 2 || !(event.target instanceof Element)) return;
      if (!event.target.closest('button, a, label, summary, [type=checkbox], [type=radio]')) return;
      event.preventDefault();
      event.stopPropagation();
    },
    { capture: true },
  );
}
