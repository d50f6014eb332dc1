/** Messages to a thread that never returns to its event loop, and so must ask for them. */

import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";

export interface Mailbox {
  port: MessagePort;
  /** How many messages have been posted, in shared memory: the thread sleeps until it changes. */
  posted: Int32Array;
}

export function openMailbox(): { mailbox: Mailbox; post: (message: Uint8Array) => void } {
  const { port1, port2 } = new MessageChannel();
  const posted = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const post = (message: Uint8Array) => {
    port1.postMessage(message);
    Atomics.add(posted, 0, 1);
    Atomics.notify(posted, 0);
  };
  return { mailbox: { port: port2, posted }, post };
}

/** The next message, if one comes in time. A negative time waits for ever. */
export function take({ port, posted }: Mailbox, milliseconds: number): Uint8Array | undefined {
  const deadline = milliseconds < 0 ? Infinity : performance.now() + milliseconds;
  for (;;) {
    // Read before the port is, so that a message that comes in between ends the wait at once.
    const seen = Atomics.load(posted, 0);
    const received = receiveMessageOnPort(port);
    if (received) return received.message as Uint8Array;
    const left = deadline - performance.now();
    if (left <= 0) return undefined;
    Atomics.wait(posted, 0, seen, left);
  }
}
