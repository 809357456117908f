package io.liverecord;

import io.liverecord.internal.Contents;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * An immutable set of a model's attributes, by Java property name. A part of an embeddable is named by its path, as in
 * {@code "address.city"}. Keep the sets that a policy returns in constants.
 */
public final class Attributes {
    private static final Attributes NONE = new Attributes(false, Set.of(), Set.of());
    private static final Attributes ALL = new Attributes(true, Set.of(), Set.of());

    static {
        Contents.readAttributesWith(attributes -> Collections.unmodifiableSet(attributes.mentioned));
    }

    private final boolean open;
    /** What is left out of an open set, or else what is in the set. */
    private final Set<String> listed;

    private final Set<String> mentioned;
    private final int hash;

    private Attributes(boolean open, Set<String> listed, Set<String> mentioned) {
        this.open = open;
        this.listed = listed;
        this.mentioned = mentioned;
        this.hash = 31 * listed.hashCode() + mentioned.hashCode() + (open ? 1 : 0);
    }

    /** No attribute. */
    public static Attributes none() {
        return NONE;
    }

    /** Exactly these attributes. */
    public static Attributes of(String... names) {
        return NONE.and(names);
    }

    /** Every attribute, including any that the entity gains later. Prefer {@link #of}. */
    public static Attributes all() {
        return ALL;
    }

    /** Every attribute but these, including any that the entity gains later. Prefer {@link #of}. */
    public static Attributes allBut(String... names) {
        return ALL.without(names);
    }

    /** This set and these attributes. */
    public Attributes and(String... names) {
        return listing(!open, List.of(names));
    }

    /** This set less these attributes. */
    public Attributes without(String... names) {
        return listing(open, List.of(names));
    }

    /** Whether the attribute is in this set. A part that the set does not name is in it if its embeddable is. */
    public boolean contains(String name) {
        int dot = name.lastIndexOf('.');
        if (dot >= 0 && !mentioned.contains(name)) {
            return contains(name.substring(0, dot));
        }
        return open != listed.contains(name);
    }

    private Attributes listing(boolean add, List<String> names) {
        Set<String> nowListed = new TreeSet<>(listed);
        Set<String> nowMentioned = new TreeSet<>(mentioned);
        // What is said of an embeddable replaces what was said of its parts.
        for (String name : names) {
            nowListed.removeIf(earlier -> earlier.startsWith(name + "."));
            nowMentioned.removeIf(earlier -> earlier.startsWith(name + "."));
        }
        if (add) {
            nowListed.addAll(names);
        } else {
            names.forEach(nowListed::remove);
        }
        nowMentioned.addAll(names);
        return new Attributes(open, nowListed, nowMentioned);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Attributes that
                && open == that.open
                && listed.equals(that.listed)
                && mentioned.equals(that.mentioned);
    }

    @Override
    public int hashCode() {
        return hash;
    }

    @Override
    public String toString() {
        return open ? "all but " + listed : listed.toString();
    }
}
