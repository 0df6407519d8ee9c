import { findProgram } from '../../scripts/test/programs.js';

export const launchOptions = {
  executablePath: await findProgram('chromium'),
  // Names resolve to loopback or not at all, so a page can reach only the servers that its test started.
  args: ['--host-resolver-rules=MAP relay.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1'],
};

export const PHONE = {
  viewport: { width: 390, height: 844 },
  hasTouch: true,
  isMobile: true,
  locale: 'en-US',
  timezoneId: 'UTC',
};
export const DESKTOP = { ...PHONE, viewport: { width: 1360, height: 860 }, hasTouch: false, isMobile: false };
