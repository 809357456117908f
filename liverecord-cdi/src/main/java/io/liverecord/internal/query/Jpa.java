package io.liverecord.internal.query;

import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.model.Models;
import io.liverecord.internal.model.Proxies;
import io.liverecord.internal.persistence.FreshReads;
import io.liverecord.internal.persistence.Jdbc;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Query;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Runs selects. Subclasses know how their provider avoids a query per row, and where its JPQL needs help. */
abstract class Jpa {
    static final int NO_LIMIT = Integer.MAX_VALUE;

    final EntityManager manager;

    Jpa(EntityManager manager) {
        this.manager = manager;
    }

    static Jpa of(EntityManager manager, Models models) {
        return models.metamodel().getClass().getName().startsWith("org.hibernate.")
                ? HibernateJpa.create(manager)
                : new EclipseLinkJpa(manager);
    }

    /** The selected entities. When one of them is asked for an association, many load it at once. */
    abstract List<Object> entities(Select select, String order, int limit);

    /** Readies an association of these entities, so that reading it on each costs a few statements in all. */
    void prepare(Association association, List<Object> holders) {}

    Query query(String jpql) {
        return manager.createQuery(jpql);
    }

    String lower(String column) {
        return "LOWER(" + column + ")";
    }

    /** The SQL type to which a parameter with this value must be cast, or the empty string. */
    String cast(Object value) {
        return "";
    }

    final boolean isH2() {
        return new Jdbc(manager)
                .with(connection -> connection.getMetaData().getDatabaseProductName())
                .equals("H2");
    }

    /** The records that exist, by their keys under this model. */
    final Map<Key, Object> find(Model model, Collection<Key> keys) {
        Map<Key, Object> found = new HashMap<>();
        for (List<Key> batch : Batches.of(model, keys)) {
            for (Object entity : entities(Select.byKeys(model, batch), "", NO_LIMIT)) {
                found.put(model.keyOf(entity), entity);
            }
        }
        return found;
    }

    final List<Object[]> rows(Select select, String columns, String order, int limit) {
        return run(select, query(select.jpql(columns) + order), limit).stream()
                .map(result -> result instanceof Object[] row ? row : new Object[] {result})
                .toList();
    }

    /** The distinct keys of the row with this alias. */
    final List<Key> keys(Select select, String alias, Model model, int limit) {
        return rows(select, "DISTINCT " + Select.idColumns(alias, model), "", limit).stream()
                .map(row -> model.keyOfValues(Arrays.asList(row)))
                .toList();
    }

    static List<Object> run(Select select, Query query, int limit) {
        FreshReads.hint(query);
        for (int i = 0; i < select.values().size(); i++) {
            query.setParameter("p" + i, select.values().get(i));
        }
        List<?> results = (limit == NO_LIMIT ? query : query.setMaxResults(limit)).getResultList();
        return results.stream().map(Proxies::unwrap).toList();
    }
}
