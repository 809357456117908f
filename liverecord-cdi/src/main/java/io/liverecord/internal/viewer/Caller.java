package io.liverecord.internal.viewer;

import io.liverecord.Viewer;
import io.liverecord.internal.Text;
import io.liverecord.internal.config.Setting;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A viewer as a value: equal callers share every answer of a policy. */
public record Caller(
        @Nullable String name,
        Set<String> roles,
        Set<String> declaredRoles,
        @Nullable String tenant) implements Viewer {
    public Caller {
        roles = Set.copyOf(roles);
        declaredRoles = Set.copyOf(declaredRoles);
    }

    /** With no tenant. */
    public Caller(@Nullable String name, Set<String> roles, Set<String> declaredRoles) {
        this(name, roles, declaredRoles, null);
    }

    public Caller inTenant(@Nullable String other) {
        return Objects.equals(other, tenant) ? this : new Caller(name, roles, declaredRoles, other);
    }

    @Override
    public boolean hasRole(String role) {
        if (!declaredRoles.contains(role)) {
            throw new UndeclaredRoleException("The role " + Text.excerpt(role) + " was never declared (declared: "
                    + new TreeSet<>(declaredRoles) + "). Add @DeclareRoles to the policy, or list the role in "
                    + Setting.ROLES.key() + ".");
        }
        return roles.contains(role);
    }

    @Override
    public String toString() {
        return (name == null ? "anonymous" : Text.excerpt(name))
                + (tenant == null ? "" : " of " + Text.excerpt(tenant));
    }

    /** Its message is safe to log, which that of a policy's other failures may not be. */
    public static final class UndeclaredRoleException extends IllegalArgumentException {
        private static final long serialVersionUID = 1L;

        UndeclaredRoleException(String message) {
            super(message);
        }
    }
}
