package io.liverecord.it.extra.tenants;

import io.liverecord.spi.TenantResolver;
import jakarta.enterprise.context.ApplicationScoped;

@ApplicationScoped
public class RequestTenant implements TenantResolver {
    @Override
    public String currentTenant() {
        return TenantFilter.TENANT.get();
    }
}
