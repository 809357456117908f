package io.liverecord.internal.log;

import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Model;
import jakarta.persistence.EntityManager;
import jakarta.persistence.FlushModeType;
import jakarta.persistence.LockModeType;
import jakarta.persistence.criteria.CriteriaBuilder;
import jakarta.persistence.criteria.CriteriaDelete;
import jakarta.persistence.criteria.CriteriaUpdate;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.StatelessSession;
import org.hibernate.engine.spi.SharedSessionContractImplementor;

/**
 * The ways to write. Jakarta Data is among them by what it calls: a stateless session on Hibernate, and merges and
 * bulk statements by id on EclipseLink.
 */
enum Way {
    PERSIST,
    RENAME,
    EDIT,
    EDIT_SEVERAL,
    MERGE,
    REMOVE,
    LOCK,
    FIND_WITH_LOCK,
    QUERY_WITH_LOCK,
    BULK_UPDATE,
    BULK_UPDATE_BY_ID,
    BULK_DELETE,
    BULK_DELETE_BY_ID,
    CRITERIA_UPDATE,
    CRITERIA_DELETE,
    HQL_INSERT,
    STATELESS_INSERT,
    STATELESS_UPDATE,
    STATELESS_UPSERT,
    STATELESS_UPSERT_NEW,
    STATELESS_DELETE,
    STATELESS_BULK_UPDATE;

    boolean needsHibernate() {
        return this == HQL_INSERT || name().startsWith("STATELESS");
    }

    boolean isBulk() {
        return this == HQL_INSERT || name().contains("BULK") || name().startsWith("CRITERIA");
    }

    void write(TestLog log, RandomWrites writes) {
        Model model = writes.model();
        if (name().startsWith("STATELESS")) {
            writeStateless(log, writes, model);
            return;
        }
        log.write(manager -> {
            manager.setFlushMode(FlushModeType.COMMIT);
            Object entity = this == PERSIST ? writes.create(model) : writes.pick(manager, model);
            if (entity != null) {
                write(manager, writes, model, entity);
            }
        });
    }

    private void write(EntityManager manager, RandomWrites writes, Model model, Object entity) {
        Object id = model.keyOf(entity).id();
        long number = numberOf(model, entity);
        String key = model.idColumns().size() == 1 ? "id" : "serial";
        Attribute text = writes.oneOf(writes.texts(model));
        String update = "UPDATE " + model.entityName() + " e SET e." + text.name() + " = '" + writes.text() + "'";
        String delete = "DELETE FROM " + model.entityName() + " e";
        LockModeType lock = model.version() == null
                ? LockModeType.PESSIMISTIC_WRITE
                : writes.oneOf(
                        List.of(LockModeType.OPTIMISTIC_FORCE_INCREMENT, LockModeType.PESSIMISTIC_FORCE_INCREMENT));
        Consumer<String> run =
                jpql -> manager.createQuery(jpql).setParameter("id", number).executeUpdate();
        switch (this) {
            case PERSIST -> {
                writes.edit(manager, model, entity);
                manager.persist(entity);
            }
            case RENAME -> writes.rename(model, entity);
            case EDIT -> writes.edit(manager, model, entity);
            case EDIT_SEVERAL -> {
                writes.edit(manager, model, entity);
                manager.flush();
                writes.edit(manager, model, writes.flip() ? entity : writes.pick(manager, model));
            }
            case MERGE -> {
                manager.clear();
                writes.rename(model, entity);
                manager.merge(entity);
            }
            case REMOVE -> {
                manager.clear();
                manager.remove(writes.flip() ? manager.find(model.type(), id) : manager.getReference(model.type(), id));
            }
            case LOCK -> manager.lock(entity, lock);
            case FIND_WITH_LOCK -> {
                manager.clear();
                manager.find(model.type(), id, lock);
            }
            case QUERY_WITH_LOCK -> {
                manager.clear();
                manager.createQuery("SELECT e FROM " + model.entityName() + " e WHERE e." + key + " = " + number)
                        .setLockMode(lock)
                        .getResultList();
            }
            case BULK_UPDATE -> run.accept(update + " WHERE e." + key + " >= :id");
            case BULK_UPDATE_BY_ID -> run.accept(update + " WHERE e." + key + " = :id");
            case BULK_DELETE -> run.accept(delete + " WHERE e." + key + " >= :id AND e." + key + " < " + (number + 2));
            case BULK_DELETE_BY_ID -> run.accept(delete + " WHERE e." + key + " = :id");
            case CRITERIA_UPDATE -> updateByCriteria(manager, model.type(), key, text.name(), writes.text(), number);
            case CRITERIA_DELETE -> deleteByCriteria(manager, model.type(), key, number);
            case HQL_INSERT ->
                manager.createQuery("INSERT INTO " + model.entityName() + " (" + key + ", name) VALUES (:id, 'made')")
                        .setParameter("id", numberOf(model, writes.create(model)))
                        .executeUpdate();
            default -> throw new AssertionError(this);
        }
    }

    private void writeStateless(TestLog log, RandomWrites writes, Model model) {
        boolean isNew = this == STATELESS_INSERT || this == STATELESS_UPSERT_NEW;
        Object entity = log.compute(manager -> {
            Object found = isNew ? writes.create(model) : writes.pick(manager, model);
            if (found != null) {
                model.attributes().stream().filter(Attribute::travels).forEach(each -> each.json(found));
            }
            return found;
        });
        if (entity == null) {
            return;
        }
        writes.rename(model, entity);
        BiConsumer<StatelessSession, Object> call =
                switch (this) {
                    case STATELESS_INSERT -> StatelessSession::insert;
                    case STATELESS_UPDATE -> StatelessSession::update;
                    case STATELESS_UPSERT, STATELESS_UPSERT_NEW -> StatelessSession::upsert;
                    case STATELESS_DELETE -> StatelessSession::delete;
                    default ->
                        (session, unused) -> session.createMutationQuery(
                                        "UPDATE " + model.entityName() + " SET name = '" + writes.text() + "'")
                                .executeUpdate();
                };
        inStatelessSession(log, writes.flip(), session -> call.accept(session, entity));
    }

    /** Without a transaction each statement commits by itself, as on a container's connection outside JTA. */
    static void inStatelessSession(TestLog log, boolean inTransaction, Consumer<StatelessSession> work) {
        SessionFactory factory = log.factory().unwrap(SessionFactory.class);
        if (inTransaction) {
            log.write(manager -> manager.unwrap(Session.class).doWork(connection -> {
                try (StatelessSession session = factory.openStatelessSession(connection)) {
                    work.accept(session);
                    // A commit would do this, but the transaction is the entity manager's.
                    ((SharedSessionContractImplementor) session)
                            .getJdbcCoordinator()
                            .executeBatch();
                }
            }));
        } else {
            try (StatelessSession session = factory.openStatelessSession()) {
                work.accept(session);
            }
        }
    }

    private static long numberOf(Model model, Object entity) {
        List<Object> values = model.keyOf(entity).values();
        return (Long) values.get(values.size() - 1);
    }

    private static <T> void updateByCriteria(
            EntityManager manager, Class<T> type, String key, String name, String text, long from) {
        CriteriaBuilder builder = manager.getCriteriaBuilder();
        CriteriaUpdate<T> update = builder.createCriteriaUpdate(type);
        update.where(builder.ge(update.from(type).get(key), from)).set(name, text);
        manager.createQuery(update).executeUpdate();
    }

    private static <T> void deleteByCriteria(EntityManager manager, Class<T> type, String key, long id) {
        CriteriaBuilder builder = manager.getCriteriaBuilder();
        CriteriaDelete<T> delete = builder.createCriteriaDelete(type);
        manager.createQuery(delete.where(builder.equal(delete.from(type).get(key), id)))
                .executeUpdate();
    }
}
