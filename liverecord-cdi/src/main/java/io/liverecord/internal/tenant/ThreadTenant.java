package io.liverecord.internal.tenant;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The tenant for whom LiveRecord works on this thread. While there is one, the application's resolver is not asked: off
 * a request it would name no tenant, or a wrong one.
 *
 * @param name null while it works for a viewer who has no tenant
 */
public record ThreadTenant(@Nullable String name) {
    private static final ThreadLocal<@Nullable ThreadTenant> CURRENT = new ThreadLocal<>();

    /** Ends the work for a tenant, and returns to the one before. */
    public interface Scope extends AutoCloseable {
        @Override
        void close();
    }

    /** Null while the thread is the application's. */
    public static @Nullable ThreadTenant current() {
        return CURRENT.get();
    }

    public static Scope enter(@Nullable String name) {
        ThreadTenant outer = CURRENT.get();
        CURRENT.set(new ThreadTenant(name));
        return outer == null ? CURRENT::remove : () -> CURRENT.set(outer);
    }

    public static <T> T call(@Nullable String name, Supplier<T> work) {
        try (Scope unused = enter(name)) {
            return work.get();
        }
    }

    /** Goes on for another tenant, until the scope that is open ends. */
    public static void switchTo(@Nullable String name) {
        CURRENT.set(new ThreadTenant(name));
    }
}
