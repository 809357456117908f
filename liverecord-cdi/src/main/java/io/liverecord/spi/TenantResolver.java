package io.liverecord.spi;

import org.jspecify.annotations.Nullable;

/**
 * Says whose tenant a request is for. Implement it in a CDI bean. Without one, LiveRecord asks Hibernate's {@code
 * CurrentTenantIdentifierResolver}, or takes the tenant that {@code persistence.xml} gives EclipseLink.
 */
public interface TenantResolver {
    /**
     * Called on the thread of an HTTP request or a socket's handshake, after the application's servlet filters. If it
     * throws, the viewer has no tenant.
     *
     * @return the value of the discriminator column as text, or null for no tenant
     */
    @Nullable
    String currentTenant();
}
