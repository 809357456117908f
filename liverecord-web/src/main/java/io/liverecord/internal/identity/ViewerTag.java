package io.liverecord.internal.identity;

import io.liverecord.Viewer;

/**
 * Stands for a viewer in the protocol, so that a client can tell when the viewer changes and can name the author of a
 * write. It is a digest only so that any name fits in a header. It is no secret, and proves nothing.
 */
public final class ViewerTag {
    private static final String ANONYMOUS = "anonymous";

    private ViewerTag() {}

    /** Roles are left out, because a person who is given another role is still the author of their writes. */
    public static String of(Viewer viewer) {
        String name = viewer.name();
        String tenant = viewer.tenant();
        if (name == null) {
            return ANONYMOUS;
        }
        return tenant == null ? Sessions.digest(name) : Sessions.digest(name) + "." + Sessions.digest(tenant);
    }
}
