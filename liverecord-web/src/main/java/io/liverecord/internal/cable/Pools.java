package io.liverecord.internal.cable;

import java.util.concurrent.Executor;

/**
 * Kept apart so that neither a slow action nor a close that blocks holds up a frame.
 *
 * @param writers send frames
 * @param streamers send large frames, and may block on a client
 * @param channels run commands and whatever else calls a channel
 * @param closers close transports
 */
public record Pools(Executor writers, Executor streamers, Executor channels, Executor closers) {}
