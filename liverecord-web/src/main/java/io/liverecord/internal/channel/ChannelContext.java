package io.liverecord.internal.channel;

import io.liverecord.internal.viewer.Caller;

/** What channels need of a container. */
interface ChannelContext {
    /** A channel's bean, and what destroys it. */
    record Handle(Object instance, Runnable destroy) {}

    Handle create(ChannelType channel);

    /** Runs the application's code with a request context. */
    void run(Caller viewer, Runnable code);

    StreamFeeds feeds();

    String streamOf(ChannelType channel, Object entity);
}
