package io.liverecord.internal.deploy;

import io.liverecord.internal.Mistakes;
import io.liverecord.internal.orm.Orms;
import jakarta.persistence.metamodel.Metamodel;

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
        Orms.of(metamodel).separateTenantTables(metamodel).forEach(way -> mistakes.add(way + "." + FIX));
        mistakes.throwIfAny();
    }
}
