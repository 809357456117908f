package io.liverecord.internal.deploy;

import io.liverecord.internal.config.Settings;
import io.liverecord.internal.model.Models;
import io.liverecord.internal.policy.Policies;
import io.liverecord.internal.tenant.Tenants;
import java.util.Set;

/** All that is known about the application once it is deployed. */
public record Catalog(Settings settings, Models models, Policies policies, Set<String> declaredRoles) {
    public Catalog {
        declaredRoles = Set.copyOf(declaredRoles);
    }

    public Tenants tenants() {
        return models.tenants();
    }
}
