package io.liverecord.internal.orm.hibernate;

import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.query.Batches;
import io.liverecord.internal.query.FetchRules;
import io.liverecord.internal.query.Jpa;
import io.liverecord.internal.query.Select;
import jakarta.persistence.EntityManager;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.WeakHashMap;
import org.hibernate.Session;
import org.jspecify.annotations.Nullable;

/** Loaded only where Hibernate is the application's provider. */
final class HibernateJpa extends Jpa {
    private static final int MOST_JOINS = 12;
    private static final int LONGEST_PATH = 4;
    private static final Map<Model, String> FETCH_JOINS = Collections.synchronizedMap(new WeakHashMap<>());

    private record Reached(
            String path, int depth, Model model, @Nullable Association by) {}

    private HibernateJpa(EntityManager manager, boolean batches) {
        super(manager);
        manager.unwrap(Session.class).setFetchBatchSize(batches ? Batches.SIZE : 1);
    }

    /** Returns the supertype, so that verifying the caller does not load this class. */
    static Jpa create(EntityManager manager, boolean batches) {
        return new HibernateJpa(manager, batches);
    }

    @Override
    protected List<Object> entities(Model model, List<Key> keys) {
        Select select = Select.byKeys(model, keys);
        String fetches = FETCH_JOINS.computeIfAbsent(model, unplanned -> fetchJoins(model, select.alias()));
        return run(select, query(select.jpql(select.alias(), fetches)), NO_LIMIT);
    }

    /** Through FUNCTION, which is all that the strict JPA mode of WildFly allows. */
    @Override
    protected String sqlFunction() {
        return "FUNCTION('sql', ";
    }

    /** Hibernate takes a very long column for a CLOB, and refuses to lower that. */
    @Override
    protected String lower(String column) {
        return "LOWER(CAST(" + column + " AS String))";
    }

    /**
     * The session's batch size does not apply to what a query loads at once: eager to-ones, and the inverse side of
     * any one-to-one. Hibernate reads those one row at a time unless they are joined.
     */
    private static String fetchJoins(Model root, String rootAlias) {
        StringBuilder joins = new StringBuilder();
        int count = 0;
        Queue<Reached> open = new ArrayDeque<>(List.of(new Reached(rootAlias, 0, root, null)));
        for (Reached from = open.poll(); from != null && count < MOST_JOINS; from = open.poll()) {
            for (Attribute attribute : FetchRules.attributes(from.model())) {
                Association next = attribute.association();
                if (next != null
                        && !next.isMany()
                        && (!next.isOwner() || FetchRules.isEager(attribute))
                        && !FetchRules.leadsBack(from.by(), next)
                        && from.depth() < LONGEST_PATH) {
                    // By its whole path: WildFly runs Hibernate in strict JPA mode, where a fetch may have no alias.
                    String path = from.path() + "." + attribute.path();
                    count++;
                    joins.append(" LEFT JOIN FETCH ").append(path);
                    open.add(new Reached(path, from.depth() + 1, next.target(), next));
                }
            }
        }
        return joins.toString();
    }
}
