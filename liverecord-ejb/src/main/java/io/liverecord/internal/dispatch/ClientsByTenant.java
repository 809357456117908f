package io.liverecord.internal.dispatch;

import io.liverecord.Viewer;
import io.liverecord.internal.tenant.Tenants;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A node's clients. Each tenant's have queries, counts and loads of their own, so nothing that was read for one tenant
 * can be shared with another. An application without tenants has one group. Confined to the dispatcher's thread.
 */
final class ClientsByTenant {
    private final Tenants tenants;
    private final Function<@Nullable String, Clients> factory;
    private final Map<@Nullable String, Clients> groups = new LinkedHashMap<>();

    ClientsByTenant(Tenants tenants, Function<@Nullable String, Clients> factory) {
        this.tenants = tenants;
        this.factory = factory;
        if (!tenants.exist()) {
            groups.put(null, factory.apply(null));
        }
    }

    Clients of(Viewer viewer) {
        return groups.computeIfAbsent(tenants.exist() ? viewer.tenant() : null, factory);
    }

    Collection<Clients> all() {
        return groups.values();
    }

    int sum(ToIntFunction<Clients> figure) {
        int sum = 0;
        for (Clients clients : groups.values()) {
            sum += figure.applyAsInt(clients);
        }
        return sum;
    }

    /** Frees what is known of the tenants whose last client has left. */
    void dropEmpty() {
        groups.values().removeIf(clients -> tenants.exist() && clients.size() == 0);
    }
}
