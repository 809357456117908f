package io.liverecord.internal.viewer;

import io.liverecord.internal.tenant.ThreadTenant;
import org.jspecify.annotations.Nullable;

/** The viewer for whom a channel's code runs on this thread. Jakarta Security knows no caller there. */
public final class ChannelViewer {
    private static final ThreadLocal<@Nullable Caller> CURRENT = new ThreadLocal<>();

    private ChannelViewer() {}

    public static @Nullable Caller current() {
        return CURRENT.get();
    }

    public static void runAs(Caller viewer, Runnable code) {
        CURRENT.set(viewer);
        try (ThreadTenant.Scope unused = ThreadTenant.enter(viewer.tenant())) {
            code.run();
        } finally {
            CURRENT.remove();
        }
    }
}
