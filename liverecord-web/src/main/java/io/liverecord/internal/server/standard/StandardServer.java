package io.liverecord.internal.server.standard;

import io.liverecord.internal.server.Server;

/** Any other server. */
public final class StandardServer implements Server {
    @Override
    public String name() {
        return "the standard API";
    }
}
