// While a long search runs, a socket says when to look again. The page also polls, slowly,
// so a socket that is blocked or lost costs only a few seconds.

let socket = null;

export function watchSearch(searching) {
  if (!searching) {
    socket?.close();
    socket = null;
  } else if (!socket || socket.readyState > WebSocket.OPEN) {
    const address = new URL("live/", location.href);
    address.protocol = address.protocol.replace("http", "ws");
    socket = new WebSocket(address);
    // On opening too: the search may have ended before anybody was listening.
    socket.onopen = socket.onmessage = () => document.body.dispatchEvent(new Event("look-again"));
  }
}
