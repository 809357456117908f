package io.liverecord.ledger;

import org.hibernate.context.spi.CurrentTenantIdentifierResolver;

/** Gives the ledger's own sessions their tenant, where Hibernate is the provider. */
public class HibernateResolver implements CurrentTenantIdentifierResolver<String> {
    @Override
    public String resolveCurrentTenantIdentifier() {
        return TenantFilter.current();
    }

    @Override
    public boolean validateExistingCurrentSessions() {
        return false;
    }
}
