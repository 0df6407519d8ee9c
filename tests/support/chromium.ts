import { findProgram } from '../../scripts/test/programs.js';

/** Chromium reads only the last list of disabled features, so this one has to repeat Playwright's own. */
const PLAYWRIGHT_DISABLES = `AimEnabled AvoidCorsURLLoaderRestartOnRedirect AvoidUnnecessaryBeforeUnloadCheckSync
  DestroyProfileOnBrowserClose HttpsFirstBalancedModeAutoEnable HttpsUpgrades LensOverlay MediaRouter
  NetworkTimeServiceQuerying OptimizationHints PaintHolding PreconnectToSearch SuppressFullscreenFromUnfocusedView
  ThirdPartyStoragePartitioning`;
/** Each test's window would load the address bar's pop-ups and a spare renderer, which cost more than many a test. */
const UNSEEN = `InitialWebUI PreloadTopChromeWebUI SpareRendererForSitePerProcess WebUIOmniboxAimPopup
  WebUIOmniboxFullPopup WebUIOmniboxPopup WebUIReloadButton`;

export const launchOptions = {
  executablePath: await findProgram('chromium'),
  args: [
    // Names resolve to loopback or not at all, so a page can reach only the servers that its test started.
    '--host-resolver-rules=MAP relay.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1',
    `--disable-features=${`${PLAYWRIGHT_DISABLES} ${UNSEEN}`.replace(/\s+/g, ',')}`,
  ],
};

/** The headless shell where there is one. It cannot show notifications or install an app. */
export const lightLaunchOptions = {
  ...launchOptions,
  executablePath:
    (!process.env.CHROMIUM_PATH && (await findProgram('chromium-headless-shell'))) || launchOptions.executablePath,
};

export const PHONE = {
  viewport: { width: 390, height: 844 },
  hasTouch: true,
  isMobile: true,
  locale: 'en-US',
  timezoneId: 'UTC',
};
export const DESKTOP = { ...PHONE, viewport: { width: 1360, height: 860 }, hasTouch: false, isMobile: false };
