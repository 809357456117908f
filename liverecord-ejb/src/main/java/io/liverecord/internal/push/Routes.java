package io.liverecord.internal.push;

import io.liverecord.internal.Mistakes;
import io.liverecord.internal.Text;
import io.liverecord.internal.deploy.Catalog;
import io.liverecord.internal.feed.Reports;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.stream.StreamNames;
import io.liverecord.internal.tenant.Tenants;
import io.liverecord.internal.viewer.Caller;
import io.liverecord.spi.PushAdapter;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects what an adapter selects, for one viewer. */
record Routes(Catalog catalog, Reports reports, Caller viewer, Set<Route> all) implements PushAdapter.Selection {
    Routes(Catalog catalog, Reports reports) {
        this(
                catalog,
                reports,
                new Caller(null, Set.of(), catalog.declaredRoles(), defaultTenant(catalog.tenants())),
                new LinkedHashSet<>());
    }

    @Override
    public void streamFrom(String name, String destination) {
        all.add(new Route(
                StreamNames.named(given(name, "name")),
                given(destination, "destination"),
                viewer,
                reports.named(name)));
    }

    @Override
    public void streamFor(Class<?> channel, Object entity, String destination) {
        String name = StreamNames.channelName(given(channel, "channel"));
        Key key = catalog.models().ofEntity(given(entity, "entity")).keyOf(entity);
        all.add(new Route(
                StreamNames.of(name, key, catalog.tenants(), viewer::tenant),
                given(destination, "destination"),
                viewer,
                reports.of(name, key)));
    }

    @Override
    public PushAdapter.Selection as(String viewerName, String... roles) {
        for (String role : roles) {
            if (!catalog.declaredRoles().contains(role)) {
                throw new Mistakes.Found("A push adapter names the role " + Text.excerpt(role)
                        + ", which was never declared. Add @DeclareRoles, or list it in liverecord.roles.");
            }
        }
        Caller other = new Caller(
                given(viewerName, "viewer"),
                Set.copyOf(Arrays.asList(roles)),
                catalog.declaredRoles(),
                viewer.tenant());
        return new Routes(catalog, reports, other, all);
    }

    @Override
    public PushAdapter.Selection inTenant(String tenant) {
        return new Routes(catalog, reports, viewer.inTenant(catalog.tenants().canonical(given(tenant, "tenant"))), all);
    }

    /** The tenant that the adapter's own entity managers have. A resolver that needs a request names none. */
    private static @Nullable String defaultTenant(Tenants tenants) {
        try {
            return tenants.ofProvider();
        } catch (RuntimeException offRequest) {
            return null;
        }
    }

    private static <T> T given(T argument, String what) {
        return Objects.requireNonNull(argument, () -> "A selection's " + what + " must not be null.");
    }
}
