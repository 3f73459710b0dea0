import { styles } from '@smcut/report/html';

const TWO_COLOURS = /(--[\w-]+): light-dark\(([^,]+), ([^)]+)\);/g;

/** The reports' sheet. Browsers before mid-2024 lack `light-dark()`, so a media query does its work. */
export function adoptSharedStyles(): void {
  const dark = Array.from(styles.matchAll(TWO_COLOURS), ([, name, , colour]) => `${name}: ${colour};`);
  const sheet = new CSSStyleSheet();
  // In a layer, so that the page's own rules win.
  sheet.replaceSync(`@layer report {
    ${styles.replace(TWO_COLOURS, '$1: $2;')}
    @media screen and (prefers-color-scheme: dark) { :root { ${dark.join(' ')} } }
  }`);
  document.adoptedStyleSheets = [sheet];
}

/** What is folded is printed too, which the sheet can ask only of browsers with `::details-content`. */
export function unfoldForPrint(): void {
  addEventListener('beforeprint', () => {
    const folded = document.querySelectorAll<HTMLDetailsElement>('.fold:not([open])');
    folded.forEach((fold) => (fold.open = true));
    addEventListener('afterprint', () => folded.forEach((fold) => (fold.open = false)), { once: true });
  });
}
