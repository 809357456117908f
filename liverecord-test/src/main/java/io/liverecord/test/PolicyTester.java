package io.liverecord.test;

import io.liverecord.RecordPolicy;
import io.liverecord.Viewer;
import io.liverecord.Where;
import io.liverecord.internal.Text;
import io.liverecord.internal.deploy.Catalog;
import io.liverecord.internal.filter.FilterParser;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.viewer.Caller;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Asks policies what a viewer may see, without a server or a database. Immutable.
 *
 * <pre>{@code
 * PolicyTester shop = PolicyTester.of(new BookPolicy()).withRoles("admin");
 * assertTrue(shop.visibleAttributes(book, shop.viewer("ann", "admin")).contains("referenceId"));
 * }</pre>
 *
 * <p>What would fail a deployment, such as a misspelt attribute, fails the question. A policy's exception is let
 * through, where a server would hide the record. Mappings are read from annotations, and nothing is injected.
 */
public final class PolicyTester {
    private final Application application;

    private final @Nullable String tenant;

    private PolicyTester(Application application, @Nullable String tenant) {
        this.application = application;
        this.tenant = tenant;
    }

    /** With these policies. A model that lists its attributes in its annotation needs none. */
    public static PolicyTester of(RecordPolicy<?>... policies) {
        return new PolicyTester(new Application(List.of(policies), List.of(), List.of()), null);
    }

    /**
     * Also declares these roles. Those that the policies' annotations declare, and {@code liverecord.roles} in {@code
     * microprofile-config.properties}, are known already.
     */
    public PolicyTester withRoles(String... roles) {
        return new PolicyTester(application.with(List.of(), List.of(roles)), tenant);
    }

    /** Also reads these classes of the application: entities that no policy leads to, and classes that declare roles. */
    public PolicyTester withClasses(Class<?>... classes) {
        return new PolicyTester(application.with(List.of(classes), List.of()), tenant);
    }

    /** Makes viewers of this tenant. EclipseLink's discriminator is in the database, so it hides nothing here. */
    public PolicyTester inTenant(String name) {
        return new PolicyTester(application, Objects.requireNonNull(name, "name"));
    }

    /** A viewer who is not signed in. */
    public Viewer anonymous() {
        return new Caller(null, Set.of(), application.roles(), tenant);
    }

    /**
     * A viewer who is signed in. As on a server, {@link Viewer#hasRole} throws for a role that was never declared.
     *
     * @throws IllegalArgumentException if one of these roles was never declared
     */
    public Viewer viewer(String name, String... roles) {
        Set<String> declared = application.roles();
        for (String role : roles) {
            if (!declared.contains(role)) {
                throw new IllegalArgumentException("The role " + Text.excerpt(role) + " was never declared."
                        + Text.suggestion(role, declared)
                        + " Name the class that declares it in withClasses, or the role in withRoles.");
            }
        }
        return new Caller(Objects.requireNonNull(name, "name"), Set.copyOf(List.of(roles)), declared, tenant);
    }

    /**
     * The Java names of what the viewer sees of the record, with its id. Empty if the policy or its scope hides it.
     *
     * @throws IllegalStateException if only a database could tell whether the record is in the scope
     * @throws AssertionError if the record is in the scope and hides an attribute that {@link
     *     RecordPolicy#visibleInScope} promises
     */
    public Set<String> visibleAttributes(Object record, Viewer viewer) {
        Catalog catalog = application.catalog(record.getClass());
        Model model = catalog.models().ofEntity(record);
        if (!matches(record, catalog.policies().scope(model, viewer))) {
            return Set.of();
        }
        Set<String> visible = names(catalog.policies().visible(record, viewer));
        Set<String> broken = new TreeSet<>(names(catalog.policies().visibleInScope(model, viewer)));
        broken.removeAll(visible);
        if (!broken.isEmpty()) {
            throw new AssertionError(catalog.policies().policy(model).getClass().getName() + " promises " + broken
                    + " in visibleInScope, but visibleAttributes hides that on this "
                    + record.getClass().getSimpleName() + " inside the viewer's scope, so counts would include it."
                    + " Narrow scope(viewer) to leave the record out, or promise less.");
        }
        return visible;
    }

    /** The Java names of what the viewer may filter and sort by. */
    public Set<String> queryableAttributes(Class<?> entity, Viewer viewer) {
        Catalog catalog = application.catalog(entity);
        Model model = Objects.requireNonNull(catalog.models().of(entity));
        return names(catalog.policies().queryable(model, viewer));
    }

    /**
     * Whether a filter, such as a named scope's, matches the record and the objects that it refers to.
     *
     * @throws IllegalStateException if a key is wrong, or only a database could tell, as for the order of text
     */
    public boolean matches(Object record, Where where) {
        Catalog catalog = application.catalog(record.getClass());
        FilterParser parser = new FilterParser(catalog.policies(), catalog.settings());
        return parser.trusted(catalog.models().ofEntity(record), where).clauses().stream()
                .allMatch(clause -> ObjectMatcher.matches(clause, record));
    }

    private static Set<String> names(AttributeSet attributes) {
        Set<String> names = new TreeSet<>();
        attributes.attributes().stream().map(Attribute::path).forEach(names::add);
        return Collections.unmodifiableSet(names);
    }
}
