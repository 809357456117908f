package io.liverecord.it.extra.tenants;

import org.hibernate.context.spi.CurrentTenantIdentifierResolver;

/** Answers null off a request, with which Hibernate opens no session. */
public class HibernateResolver implements CurrentTenantIdentifierResolver<String> {
    @Override
    public String resolveCurrentTenantIdentifier() {
        return TenantFilter.TENANT.get();
    }

    @Override
    public boolean validateExistingCurrentSessions() {
        return false;
    }
}
