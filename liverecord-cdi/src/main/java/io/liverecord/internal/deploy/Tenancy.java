package io.liverecord.internal.deploy;

import io.liverecord.LiveRecord;
import io.liverecord.internal.Mistakes;
import io.liverecord.internal.value.ProviderObject;
import io.liverecord.internal.value.Types;
import jakarta.persistence.metamodel.EntityType;
import jakarta.persistence.metamodel.Metamodel;
import org.jspecify.annotations.Nullable;

/**
 * Refuses a unit that keeps its tenants in different schemas, databases or tables. LiveRecord has one log and reads on
 * threads of its own, so it would serve every viewer from whichever tenant those threads fall back on.
 */
public final class Tenancy {
    private static final String FIX =
            " LiveRecord reads one set of tables for all viewers, and would mix the tenants up."
                    + " Keep the tenants in one schema with a discriminator column, or deploy the application once per tenant.";

    private Tenancy() {}

    /** Opens no entity manager, which such a unit may refuse without a tenant. */
    public static void requireSharedTables(Metamodel metamodel) {
        Mistakes mistakes = new Mistakes();
        if (hibernateFactory(metamodel)
                .ask("getSessionFactoryOptions")
                .ask("isMultiTenancyEnabled")
                .isTrue()) {
            mistakes.add("The persistence unit has a schema or a database per tenant, through"
                    + " hibernate.multi_tenant_connection_provider." + FIX);
        }
        // A unit that is not shared, or that names the tenant itself, will only ever have that one.
        ProviderObject ofUnit = new ProviderObject(metamodel).ask("getProject").ask("getMultitenantPolicy");
        if (ofUnit.ask("shouldUseSharedEMF").isTrue()) {
            mistakes.add(
                    "The persistence unit has a schema per tenant, through eclipselink.multitenant.strategy." + FIX);
        }
        for (EntityType<?> entity : metamodel.getEntities()) {
            ProviderObject policy =
                    new ProviderObject(entity).ask("getDescriptor").ask("getMultitenantPolicy");
            if (isLive(entity.getJavaType())
                    && policy.ask("isTablePerMultitenantPolicy").isTrue()
                    && !policy.ask("hasContextTenant").isTrue()) {
                mistakes.add(entity.getJavaType().getName() + " has a table or a schema per tenant, through"
                        + " @Multitenant(TABLE_PER_TENANT)." + FIX);
            }
        }
        mistakes.throwIfAny();
    }

    /** Hibernate's session factory, or nothing on another provider. */
    static ProviderObject hibernateFactory(Metamodel metamodel) {
        return new ProviderObject(metamodel).ask("getTypeConfiguration").ask("getSessionFactory");
    }

    private static boolean isLive(@Nullable Class<?> type) {
        return type != null
                && Types.lineage(type).stream().anyMatch(each -> each.isAnnotationPresent(LiveRecord.class));
    }
}
