package io.liverecord.internal.socket;

import io.liverecord.internal.cable.Admission;
import io.liverecord.internal.cable.Goodbye;
import java.security.Principal;
import org.jspecify.annotations.Nullable;

/**
 * What the handshake found out. It reaches the endpoint as the socket's principal, the one object that every server
 * hands from a request to that request's socket alone; WildFly shares an endpoint's user properties.
 *
 * @param refusal what to tell a client that may not stay
 */
record Handshake(
        Admission admission,
        @Nullable Goodbye refusal,
        @Nullable PayaraConnection payara) implements Principal {
    @Override
    public String getName() {
        return admission.viewer().toString();
    }
}
