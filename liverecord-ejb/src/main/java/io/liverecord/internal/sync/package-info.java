/** What a transport exchanges with the engine: batches of requests in, operations out. */
package io.liverecord.internal.sync;
