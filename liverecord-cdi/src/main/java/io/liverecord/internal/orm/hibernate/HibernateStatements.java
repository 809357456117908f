package io.liverecord.internal.orm.hibernate;

import io.liverecord.internal.capture.BoundRow;
import io.liverecord.internal.capture.BulkStatement;
import io.liverecord.internal.capture.ChangeSet;
import io.liverecord.internal.capture.ChildTable;
import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.capture.KeyColumns;
import io.liverecord.internal.capture.Tables;
import io.liverecord.internal.model.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.hibernate.engine.jdbc.mutation.MutationExecutor;
import org.hibernate.engine.jdbc.mutation.internal.NoBatchKeyAccess;
import org.hibernate.engine.jdbc.mutation.spi.Binding;
import org.hibernate.engine.jdbc.mutation.spi.BindingGroup;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.persister.collection.CollectionPersister;
import org.hibernate.persister.entity.EntityPersister;
import org.hibernate.service.Service;
import org.hibernate.sql.ast.tree.expression.JdbcParameter;
import org.hibernate.sql.exec.spi.ExecutionContext;
import org.hibernate.sql.exec.spi.JdbcOperation;
import org.hibernate.sql.exec.spi.JdbcParameterBinder;
import org.hibernate.sql.exec.spi.JdbcParameterBinding;
import org.hibernate.sql.exec.spi.JdbcParameterBindings;
import org.hibernate.sql.model.MutationOperationGroup;
import org.hibernate.sql.model.MutationType;
import org.jspecify.annotations.Nullable;

/** Finds, in the statements that {@link HibernateServices} intercepts, the changes that Hibernate has no event for. */
@SuppressWarnings("serial") // A service is Serializable only by Hibernate's declaration.
final class HibernateStatements implements Service {
    private static final Pattern COMMON_TABLE_EXPRESSION = Pattern.compile("(?s)(/\\*.*?\\*/\\s*)?with ");

    private final Map<SessionFactoryImplementor, HibernateUnit> units = new ConcurrentHashMap<>();

    void watch(SessionFactoryImplementor factory, HibernateUnit unit) {
        units.put(factory, unit);
    }

    @Nullable
    Object aroundMutation(String method, @Nullable Object[] arguments, Interception.Proceed proceed) throws Throwable {
        Object rows = proceed.call();
        if (rows instanceof Integer count
                && count != 0
                && arguments.length > 0
                && arguments[0] instanceof JdbcOperation operation
                && !operation.getClass().getSimpleName().endsWith("Native")) {
            noteBulk(operation, arguments);
        }
        return rows;
    }

    /** On PostgreSQL, a bulk statement for an entity with several tables is one query that selects the count. */
    @Nullable
    Object aroundSelect(String method, @Nullable Object[] arguments, Interception.Proceed proceed) throws Throwable {
        Object result = proceed.call();
        if (arguments.length > 0
                && arguments[0] instanceof JdbcOperation operation
                && COMMON_TABLE_EXPRESSION.matcher(operation.getSqlString()).lookingAt()
                && BulkStatement.mayWrite(operation.getSqlString())
                && !(result instanceof List<?> rows && rows.size() == 1 && isZero(rows.get(0)))) {
            noteBulk(operation, arguments);
        }
        return result;
    }

    @Nullable
    Object aroundCreatingExecutor(String method, @Nullable Object[] arguments, Interception.Proceed proceed)
            throws Throwable {
        if (arguments.length != 3
                || !(arguments[1] instanceof MutationOperationGroup group)
                || !(arguments[2] instanceof SharedSessionContractImplementor session)) {
            return proceed.call();
        }
        HibernateUnit unit = active(session);
        if (unit == null) {
            return proceed.call();
        }
        EntityPersister entity = entityOf(group);
        boolean commitsAlone = entity != null
                && !session.isTransactionInProgress()
                && unit.captured().matters(entity.getMappedClass());
        if (commitsAlone) {
            // Such a write is logged right after its event, so by then it must not be waiting in a batch.
            arguments[0] = NoBatchKeyAccess.INSTANCE;
        }
        MutationExecutor executor = (MutationExecutor) Objects.requireNonNull(proceed.call());
        RowInspector inspector = inspector(unit, group, table -> bound(executor, table, session));
        if (inspector == null && !commitsAlone) {
            return executor;
        }
        return Interception.of(MutationExecutor.class, executor, (name, given, execute) -> {
            if (!name.equals("execute")) {
                return execute.call();
            }
            ChangeSet found = new ChangeSet();
            if (inspector != null) {
                inspector.inspect(given[0], found);
            }
            Object generated;
            try {
                generated = execute.call();
            } catch (RuntimeException refused) {
                unit.upserts().end();
                if (commitsAlone) {
                    noteHalfWritten(unit, group);
                }
                throw refused;
            }
            unit.record(found);
            return generated;
        });
    }

    /** Without a transaction, the statements before the one that failed have committed, and no event will follow. */
    private static void noteHalfWritten(HibernateUnit unit, MutationOperationGroup group) {
        EntityPersister entity = Objects.requireNonNull(entityOf(group));
        Model model = unit.captured().models().of(entity.getMappedClass());
        boolean mayFollowAnother = group.getMutationTarget() instanceof CollectionPersister
                || group.getNumberOfOperations() > 1
                || (group.getMutationType() == MutationType.DELETE && entity.hasCollections());
        if (mayFollowAnother && model != null && unit.captured().contains(model)) {
            ChangeSet found = new ChangeSet();
            found.suspect(model);
            unit.record(found);
        }
    }

    private interface RowInspector {
        /** @param written the entity or collection that the statement is for; null for a forced version */
        void inspect(@Nullable Object written, ChangeSet into);
    }

    /** Null if the entity's events tell all there is, as they do for most writes. */
    private static @Nullable RowInspector inspector(
            HibernateUnit unit, MutationOperationGroup group, Function<String, BoundRow> bound) {
        if (group.getMutationTarget() instanceof CollectionPersister collection) {
            ChildTable children = unit.mapping().childrenOf(collection);
            return children == null
                    ? null
                    : (written, into) -> children.beforeLinking(bound.apply(children.table()), into);
        }
        if (!(group.getMutationTarget() instanceof EntityPersister entity)) {
            return null;
        }
        Tables tables = unit.mapping().tables();
        MutationType type = group.getMutationType();
        String table = entity.getIdentifierTableName();
        Model model = unit.captured().models().of(entity.getMappedClass());
        boolean eventMayFallShort = entity.isVersioned() || unit.upserts().isUnderWay();
        KeyColumns key = type == MutationType.UPDATE
                        && eventMayFallShort
                        && model != null
                        && unit.captured().contains(model)
                ? tables.keyOf(table, model)
                : null;
        List<ChildTable> listed = tables.listing(model);
        // An entity keeps its id as the application spelt it for find(), and so do its events.
        KeyColumns spelt =
                type != MutationType.INSERT && model != null && unit.captured().contains(model)
                        ? tables.keyOf(table, model)
                        : null;
        boolean mayBeMisspelt = spelt != null && spelt.hasText();
        if (key == null && listed.isEmpty() && !mayBeMisspelt) {
            return null;
        }
        return (written, into) -> {
            if (spelt != null && mayBeMisspelt) {
                spelt.noteAsStored(bound.apply(table), table, into);
            }
            if (key != null && written == null) {
                key.noteBound(EntryKind.UPDATE, bound.apply(table), into);
            } else if (key != null && unit.upserts().isUnderWay()) {
                unit.upserts().lookForRow(written, bound.apply(table), table, key);
            }
            for (ChildTable children : listed) {
                BoundRow row = bound.apply(children.table());
                if (type != MutationType.DELETE) {
                    children.beforeSaving(row, type == MutationType.INSERT, into);
                } else if (!row.isEmpty()) {
                    children.noteFormerParent(row, into);
                }
            }
        };
    }

    private static @Nullable EntityPersister entityOf(MutationOperationGroup group) {
        if (group.getMutationTarget() instanceof CollectionPersister collection) {
            return collection.getOwnerEntityPersister();
        }
        return group.getMutationTarget() instanceof EntityPersister entity ? entity : null;
    }

    private static BoundRow bound(MutationExecutor executor, String table, SharedSessionContractImplementor session) {
        BoundRow row = new BoundRow(
                () -> session.getJdbcCoordinator().getLogicalConnection().getPhysicalConnection());
        BindingGroup bindings = executor.getJdbcValueBindings().getBindingGroup(table);
        for (Binding binding : bindings == null ? Set.<Binding>of() : bindings.getBindings()) {
            row.put(
                    binding.getColumnName(),
                    binding.getValue(),
                    (statement, position) ->
                            binding.getValueBinder().bind(statement, binding.getValue(), position, session));
        }
        return row;
    }

    private void noteBulk(JdbcOperation operation, @Nullable Object[] arguments) {
        for (Object argument : arguments) {
            HibernateUnit unit = argument instanceof ExecutionContext context ? active(context.getSession()) : null;
            if (unit != null && arguments[1] instanceof JdbcParameterBindings values) {
                BulkStatement statement =
                        new BulkStatement(operation.getSqlString(), count -> lastParameters(operation, values, count));
                unit.record(statement.changes(unit.mapping().tables(), unit.captured()));
            }
        }
    }

    private static List<@Nullable Object> lastParameters(
            JdbcOperation operation, JdbcParameterBindings values, int count) {
        List<JdbcParameterBinder> binders = operation.getParameterBinders();
        List<@Nullable Object> last = new ArrayList<>();
        for (JdbcParameterBinder binder : binders.subList(Math.max(0, binders.size() - count), binders.size())) {
            JdbcParameterBinding binding =
                    binder instanceof JdbcParameter parameter ? values.getBinding(parameter) : null;
            if (binding == null) {
                return List.of();
            }
            last.add(binding.getBindValue());
        }
        return last;
    }

    private static boolean isZero(@Nullable Object row) {
        return row instanceof Number count && count.longValue() == 0;
    }

    private @Nullable HibernateUnit active(SharedSessionContractImplementor session) {
        HibernateUnit unit = units.get(session.getFactory());
        return unit != null && unit.isRecording() ? unit : null;
    }
}
