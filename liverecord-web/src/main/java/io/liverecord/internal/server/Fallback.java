package io.liverecord.internal.server;

import java.lang.System.Logger.Level;
import java.util.concurrent.atomic.AtomicBoolean;

/** Tells the operator, once, what is lost on a version of a server whose insides are not as expected. */
public final class Fallback {
    private static final System.Logger LOG = System.getLogger(Fallback.class.getName());

    private final String consequence;
    private final AtomicBoolean told = new AtomicBoolean();

    public Fallback(String consequence) {
        this.consequence = consequence;
    }

    public void taken(Throwable cause) {
        if (!told.getAndSet(true)) {
            LOG.log(
                    Level.WARNING,
                    "LiveRecord does not know the insides of this server, so " + consequence
                            + ". Use a version that docs/servers.md lists.",
                    cause);
        }
    }
}
