import { styles } from '@smcut/report/html';
import { render } from 'preact';
import { App } from './app.js';
import './styles/controls.css';
import './styles/frame.css';
import './styles/steps.css';
import './styles/views.css';

// In a layer, so that the page's own rules win.
const shared = new CSSStyleSheet();
shared.replaceSync(`@layer report { ${styles} }`);
document.adoptedStyleSheets = [shared];

render(<App />, document.body);
