package io.liverecord.testing.library;

import io.liverecord.RecordPolicy;
import io.liverecord.Viewer;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.filter.FilterParser;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.model.Models;
import io.liverecord.internal.persistence.FreshReads;
import io.liverecord.internal.policy.Policies;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Entities, their policies and a database, ready to be queried. */
public final class Library {
    private static final Map<Setup, Library> SHARED = new EnumMap<>(Setup.class);

    public final Database database;
    public final Models models;
    public final Policies policies;
    public final FilterParser parser;
    private final EntityManagerFactory writing;
    private final EntityManagerFactory reading;

    /** The books and their kin, with empty tables. */
    public static synchronized Library empty(Setup setup) {
        Library library = SHARED.computeIfAbsent(
                setup,
                unused -> new Library(
                        setup, Schema.CLASSES, Schema.createStatements(setup.dbms()), LibraryPolicies.class));
        library.database.execute(Schema.clearStatements());
        library.writing.getCache().evictAll();
        return library;
    }

    /**
     * @param tables none to have the provider create them
     * @param policySource has a static {@code all()}
     */
    @SuppressWarnings("unchecked")
    public Library(Setup setup, List<Class<?>> classes, List<String> tables, Class<?> policySource) {
        database = new Database(setup);
        database.execute(tables);
        writing = Units.start(setup, database, classes, tables.isEmpty(), null);
        writing.createEntityManager().close();
        Units.Weaver weaver = new Units.Weaver(
                Stream.concat(classes.stream(), Stream.of(policySource)).toList());
        reading = setup.isWoven() ? Units.start(setup, database, classes, false, weaver) : writing;
        models = Models.of(reading.getMetamodel(), Settings.defaults());
        try {
            Class<?> source = setup.isWoven() ? weaver.loadClass(policySource.getName()) : policySource;
            policies = Policies.of(
                    models, (List<RecordPolicy<?>>) source.getMethod("all").invoke(null));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
        parser = new FilterParser(policies, Settings.defaults());
    }

    public Model model(String entityName) {
        return Objects.requireNonNull(models.byEntityName(entityName));
    }

    /** @param where JSON in single quotes */
    public Filter filter(String model, String where, Viewer viewer) {
        return parser.parse(model(model), Question.json(where), viewer);
    }

    public void write(Consumer<EntityManager> work) {
        try (EntityManager manager = writing.createEntityManager()) {
            manager.getTransaction().begin();
            work.accept(manager);
            manager.getTransaction().commit();
        }
    }

    public void persist(Object... entities) {
        write(manager -> Stream.of(entities).forEach(manager::persist));
    }

    public void sql(String... statements) {
        database.execute(List.of(statements));
    }

    public Snapshot snapshot() {
        EntityManager manager = reading.createEntityManager();
        manager.getTransaction().begin();
        return new Snapshot(this, FreshReads.adopt(manager));
    }
}
