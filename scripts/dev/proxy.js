// Vite's proxy, which passes the relay's routes on to it.

/** Browsers share a host's cookies among its ports, so under its usual name this one would replace a real relay's. */
const COOKIE = { relay: 'earshot', browser: 'earshot-dev' };

export function proxyTo(relay) {
  let proxy;
  const options = {
    configure(created) {
      proxy = created.on('proxyRes', ({ headers }) => {
        const rename = (cookie) => cookie.replace(`${COOKIE.relay}=`, `${COOKIE.browser}=`);
        if (headers['set-cookie']) headers['set-cookie'] = headers['set-cookie'].map(rename);
      });
    },
    // Vite awaits this before each request, which so waits out a restart and goes to the new relay's port.
    async bypass(request) {
      proxy.options.target = (await relay.contact()).url;
      const token = new RegExp(`(?:^|; )${COOKIE.browser}=([^;]*)`).exec(request.headers.cookie ?? '')?.[1];
      request.headers.cookie = token ? `${COOKIE.relay}=${token}` : '';
    },
  };
  return { '^/((api|auth|hooks)/|metrics$)': options };
}
