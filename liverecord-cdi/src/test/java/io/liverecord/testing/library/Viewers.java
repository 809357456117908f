package io.liverecord.testing.library;

import io.liverecord.internal.viewer.Caller;
import java.util.List;
import java.util.Set;

/** Who looks at the library. The admin sees everything; Ann and Bob each have a scope on books. */
public final class Viewers {
    public static final Caller ADMIN = named("admin");
    public static final Caller ANN = named("ann");
    public static final Caller BOB = named("bob");
    public static final List<Caller> ALL = List.of(ADMIN, ANN, BOB);

    private Viewers() {}

    public static Caller named(String name) {
        return new Caller(name, Set.of(), Set.of());
    }
}
