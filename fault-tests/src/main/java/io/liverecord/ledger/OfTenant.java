package io.liverecord.ledger;

import jakarta.persistence.Column;
import jakarta.persistence.MappedSuperclass;
import org.eclipse.persistence.annotations.Multitenant;
import org.eclipse.persistence.annotations.TenantDiscriminatorColumn;
import org.hibernate.annotations.TenantId;
import org.jspecify.annotations.Nullable;

/** A row that belongs to a tenant, on either provider. */
@MappedSuperclass
@Multitenant
@TenantDiscriminatorColumn(name = "tenant")
@SuppressWarnings("UnusedVariable") // JPA reads the field.
public abstract class OfTenant {
    /** EclipseLink wants it read-only. So on Hibernate the database fills it in, as it does for the tests' own SQL. */
    @TenantId
    @Column(name = "tenant", insertable = false, updatable = false)
    private @Nullable String tenant;
}
