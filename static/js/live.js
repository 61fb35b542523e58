// A socket that only says "look again". It comes back by itself, and looks again when it does.

const LONGEST_PAUSE = 8000;

/** Returns a function that stops it. `onState` hears whether it is connected. */
export function listen(path, onChange, onState = () => {}) {
  const address = new URL(path, location.href);
  address.protocol = address.protocol.replace("http", "ws");
  let [socket, timer, pause] = [null, null, 500];

  function connect() {
    socket = new WebSocket(address);
    socket.onmessage = onChange;
    socket.onopen = () => {
      pause = 500;
      onState(true);
      onChange(); // something may have happened while nobody was listening
    };
    socket.onclose = () => {
      onState(false);
      // Where sockets are blocked, this keeps the page only a few seconds behind.
      if (pause === LONGEST_PAUSE) onChange();
      timer = setTimeout(connect, pause);
      pause = Math.min(2 * pause, LONGEST_PAUSE);
    };
  }

  connect();
  return () => {
    clearTimeout(timer);
    socket.onclose = null;
    socket.close();
  };
}

/** Returns a function that runs `work`, never twice at once, and once more if asked meanwhile. */
export function oneAtATime(work) {
  let [running, wanted] = [null, false];
  async function run() {
    try {
      while (wanted) {
        wanted = false;
        await work();
      }
    } finally {
      running = null;
    }
  }
  return () => {
    wanted = true;
    return (running ??= run());
  };
}

/** The answer's markup, or null if there was none or it came from elsewhere, such as a sign-in. */
export async function fetched(address, options) {
  try {
    const response = await fetch(address, options);
    return response.ok && !response.redirected ? await response.text() : null;
  } catch {
    return null;
  }
}
