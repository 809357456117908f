package io.liverecord.it.extra.policies;

import io.liverecord.Attributes;
import io.liverecord.RecordPolicy;
import io.liverecord.Viewer;
import jakarta.annotation.Priority;
import jakarta.annotation.security.DeclareRoles;
import jakarta.annotation.security.RolesAllowed;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Alternative;

/** An alternative that replaces a policy, and asks for a role from each place that declares one. */
public final class RolePolicies {
    private RolePolicies() {}

    public static class ByRole<T> implements RecordPolicy<T> {
        @Override
        public Attributes queryableAttributes(Viewer viewer) {
            boolean all = viewer.hasRole("on-policy") && viewer.hasRole("on-method") && viewer.hasRole("in-setting");
            return all ? Attributes.of("heading") : Attributes.none();
        }
    }

    @ApplicationScoped
    public static class Replaced implements RecordPolicy<Memo> {}

    @ApplicationScoped
    @Alternative
    @Priority(1)
    @DeclareRoles("on-policy")
    public static class Chosen extends ByRole<Memo> {}

    public static class Guarded {
        @RolesAllowed("on-method")
        public void run() {}
    }
}
