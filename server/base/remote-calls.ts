// Lets a job in the pool call the main thread's functions as if they were its own. The job waits for each answer.

import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import { reasonOf } from "./errors.js";

type Functions = Readonly<Record<string, (...args: never[]) => unknown>>;

/**
 * What a job needs in order to call the main thread. Its `port` must be in the transfer list when it is sent to the
 * job.
 */
export interface CallLine {
  readonly port: MessagePort;
  /** Set to 1 when an answer has been sent. */
  readonly signal: Int32Array;
}

/** Answers calls until `close`. Arguments and results are copied as messages are. */
export function answerCalls(functions: Functions): { line: CallLine; close(): void } {
  const { port1, port2 } = new MessageChannel();
  const signal = new Int32Array(new SharedArrayBuffer(4));
  port1.on("message", ([name, ...args]: [string, ...never[]]) => {
    try {
      port1.postMessage({ result: functions[name]?.(...args) });
    } catch (error) {
      port1.postMessage({ failure: reasonOf(error) });
    }
    Atomics.store(signal, 0, 1);
    Atomics.notify(signal, 0);
  });
  return { line: { port: port2, signal }, close: () => port1.close() };
}

export function callerOf<Remote extends Functions>({ port, signal }: CallLine) {
  return <Name extends keyof Remote>(name: Name, ...args: Parameters<Remote[Name]>): ReturnType<Remote[Name]> => {
    Atomics.store(signal, 0, 0);
    port.postMessage([name, ...args]);
    // The call before this one may have been answered so promptly that its wake-up comes only now.
    while (Atomics.load(signal, 0) === 0) Atomics.wait(signal, 0, 0);
    const { result, failure } = receiveMessageOnPort(port)?.message ?? { failure: "the main thread gave no answer" };
    if (failure !== undefined) throw new Error(failure);
    return result;
  };
}
