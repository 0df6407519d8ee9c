import '../common/ui/tokens.css';
import '../common/ui/base.css';
import '../common/ui/kit.css';
import './shell.css';
import { createRoot } from 'react-dom/client';
import { watchStorage } from '../common/device/recovery.ts';
import { installWorker } from '../common/device/updates.ts';
import { followAppearance } from '../common/ui/appearance.ts';
import { App } from './app.tsx';

followAppearance();
watchStorage();
createRoot(document.getElementById('root') as HTMLElement).render(<App />);
// Behind an expired sign-in, or in a private window, the app runs without its worker.
installWorker().catch(() => undefined);
