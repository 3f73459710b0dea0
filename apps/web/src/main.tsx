import { render } from 'preact';
import { App } from './app.js';
import { startingPoint } from './desk/use-desk.js';
import { keepFocus } from './focus.js';
import { adoptSharedStyles, unfoldForPrint } from './shared-styles.js';
import './styles/controls.css';
import './styles/frame.css';
import './styles/steps.css';
import './styles/views.css';

adoptSharedStyles();
unfoldForPrint();
keepFocus();

void startingPoint().then((start) => render(<App start={start} />, document.body));
